using Pipeline.Sdk.Findings;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>A year or an age, with the row of the table that holds it.</summary>
internal readonly record struct Cell(int Row, int Value);

/// <summary>Checks of a column of years or ages, in any order.</summary>
internal static class Sequences
{
    public static List<Cell> Years(IEnumerable<YearRow> rows) => [.. rows.Select((row, i) => new Cell(i, row.Year))];

    /// <summary>A problem for every cell whose value an earlier one has.</summary>
    public static IEnumerable<InputProblem> Repeats(IEnumerable<Cell> cells, string port, string column)
    {
        var repeats = cells.GroupBy(cell => cell.Value).SelectMany(same => same.Skip(1));
        foreach (var cell in repeats)
        {
            yield return new InputProblem(
                Place.InTable(port, cell.Row, column),
                $"{column} {cell.Value} is given twice. Keep one row for each {column}."
            );
        }
    }

    /// <summary>A problem for every run of missing values, placed at the cell that follows it.</summary>
    public static IEnumerable<InputProblem> Gaps(IEnumerable<Cell> cells, string port, string column, string remedy)
    {
        var sorted = cells.OrderBy(cell => cell.Value).ToList();
        foreach (var (before, after) in sorted.Zip(sorted.Skip(1)))
        {
            var first = before.Value + 1;
            var last = after.Value - 1;
            if (first > last)
                continue;

            var subject = first == last ? $"{column} {first} is" : $"{column}s {first} to {last} are";
            yield return new InputProblem(
                Place.InTable(port, after.Row, column),
                $"{subject} missing before {after.Value}. {remedy}"
            );
        }
    }
}
