using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>
/// A recorded table whose every value is in another release's, to the bit. That release may add columns and rows,
/// correct Monte Carlo errors, and warn of other things.
/// </summary>
internal sealed class TableMatch
{
    private const int MostCellsShown = 10;

    private readonly Table recorded;
    private readonly Table rerun;

    /// <summary>The rerun's row for each of the record's.</summary>
    private readonly List<int> rerunRows = [];

    private TableMatch(Table recorded, Table rerun)
    {
        this.recorded = recorded;
        this.rerun = rerun;
    }

    /// <summary>The columns of errors and remarks in which some cell differs.</summary>
    public List<Column> Revised =>
        field ??= [.. recorded.Columns.Where(column => IsRevisable(column) && DifferingRows(column).Any())];

    /// <summary>Such as "the rerun has 2 more rows", or null if the tables have the same shape.</summary>
    public string? Additions
    {
        get
        {
            List<string> additions = [];
            if (rerun.Columns.Count > recorded.Columns.Count)
                additions.Add(Words.Count(rerun.Columns.Count - recorded.Columns.Count, "more column"));
            if (HasMoreRows)
                additions.Add(Words.Count(rerun.RowCount - recorded.RowCount, "more row"));
            return additions.Count > 0 ? $"the rerun has {Words.List(additions)}" : null;
        }
    }

    private bool HasMoreRows => rerun.RowCount > recorded.RowCount;

    /// <summary>Null unless the rerun has all the record's columns, and its rows in their order.</summary>
    public static TableMatch? Of(Table recorded, Table rerun)
    {
        if (recorded.Columns.Any(column => rerun.Find(column.Name) is null))
            return null;

        var match = new TableMatch(recorded, rerun);
        for (var row = 0; row < rerun.RowCount && match.rerunRows.Count < recorded.RowCount; row++)
        {
            if (match.IsSameRow(match.rerunRows.Count, row))
                match.rerunRows.Add(row);
        }

        return match.rerunRows.Count == recorded.RowCount ? match : null;
    }

    /// <summary>The cells that were revised, and any rows that the record lacks, since a forger may drop one.</summary>
    public IEnumerable<Difference> Differences(string stage, string table)
    {
        foreach (var column in Revised)
        {
            var rows = DifferingRows(column).ToList();
            var shown = rows.Take(MostCellsShown).ToList();
            var note = $"its column '{column.Name}' differs in {Words.Count(rows.Count, "row")}";
            yield return Difference.Unconfirmed(stage, table, note) with
            {
                Recorded = shown.ConvertAll(row => Cell(recorded, column.Name, row)),
                Rerun = shown.ConvertAll(row => Cell(rerun, column.Name, rerunRows[row])),
            };
        }

        if (!HasMoreRows)
            yield break;

        var added = Enumerable.Range(0, rerun.RowCount).Except(rerunRows).Select(row => RowName(rerun, row));
        yield return Difference.Unconfirmed(stage, table, $"only the rerun has {Words.List(added)}");
    }

    private static bool IsRevisable(Column column) => IsFree(column) || IsGrade(column);

    /// <summary>Monte Carlo errors, the codes of findings, and the wording of errors.</summary>
    private static bool IsFree(Column column) =>
        column.Name.EndsWith("mcse", StringComparison.Ordinal) || column.Name is "findings" or "reason";

    private static bool IsGrade(Column column) => column.Name is "status" or StandingColumn.Name;

    /// <summary>A new warning moves a group between these, but never to or from a failure.</summary>
    private static bool IsPassingGrade(object? cell) => cell is "ok" or "sound" or "doubtful";

    private static string RowName(Table table, int row) => table.Find("parameter")?.Text(row) ?? $"row {row + 1}";

    private static string Cell(Table table, string column, int row) =>
        $"{RowName(table, row)}: {table.Find(column)!.Text(row) ?? "empty"}";

    private bool IsSameRow(int recordedRow, int rerunRow)
    {
        foreach (var column in recorded.Columns.Where(column => !IsFree(column)))
        {
            var before = column[recordedRow];
            var after = rerun.Find(column.Name)![rerunRow];
            var bothPass = IsGrade(column) && IsPassingGrade(before) && IsPassingGrade(after);
            if (!Equals(before, after) && !bothPass)
                return false;
        }

        return true;
    }

    private IEnumerable<int> DifferingRows(Column column)
    {
        var other = rerun.Find(column.Name)!;
        return Enumerable.Range(0, recorded.RowCount).Where(row => !Equals(column[row], other[rerunRows[row]]));
    }
}
