using Pipeline.Sdk.Findings;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>Checks of a column of years or ages, in any order.</summary>
internal static class Sequences
{
    public static IEnumerable<InputProblem> Repeats(
        IEnumerable<(int Row, int Value)> cells,
        string port,
        string column
    ) =>
        cells
            .GroupBy(cell => cell.Value)
            .SelectMany(same => same.Skip(1))
            .Select(cell => new InputProblem(
                Place.InTable(port, cell.Row, column),
                $"{column} {cell.Value} is given twice. Keep one row for each {column}."
            ));

    public static IEnumerable<InputProblem> Gaps(
        IEnumerable<(int Row, int Value)> cells,
        string port,
        string column,
        string remedy
    )
    {
        var sorted = cells.OrderBy(cell => cell.Value).ToList();
        foreach (
            var (before, after) in sorted.Zip(sorted.Skip(1)).Where(pair => pair.Second.Value > pair.First.Value + 1)
        )
        {
            var missing =
                after.Value == before.Value + 2
                    ? $"{column} {before.Value + 1} is"
                    : $"{column}s {before.Value + 1} to {after.Value - 1} are";
            yield return new InputProblem(
                Place.InTable(port, after.Row, column),
                $"{missing} missing before {after.Value}. {remedy}"
            );
        }
    }

    public static IEnumerable<(int Row, int Value)> Years(IEnumerable<YearRow> rows) =>
        rows.Select((row, i) => (i, row.Year));
}
