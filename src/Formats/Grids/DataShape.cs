namespace Pipeline.Formats.Grids;

/// <summary>The kinds of thing that a cell, or a column of them, can hold.</summary>
[Flags]
internal enum CellKinds
{
    None = 0,
    Word = 1,
    Number = 2,
    Date = 4,
    Value = Number | Date,
}

/// <summary>
/// What a table's ordinary rows look like. A doubtful row is judged by whether it looks the same, and not by how it
/// begins.
/// </summary>
internal sealed class DataShape
{
    /// <summary>How many rows are looked at, at each end of the table.</summary>
    private const int SampleRows = 50;

    private readonly List<TextRecord> sample;
    private readonly bool rowsMayEndEarly;
    private readonly CellKinds[] kindsByColumn;

    /// <param name="rows">The rows below the header, with any notes, totals and spacers among them.</param>
    /// <param name="rowsMayEndEarly">Whether a row leaves out its last empty cells, as in a sheet.</param>
    public DataShape(List<TextRecord> rows, bool rowsMayEndEarly)
    {
        var lastRows = rows.Skip(Math.Max(SampleRows, rows.Count - SampleRows));
        sample = [.. rows.Take(SampleRows).Concat(lastRows).Where(IsOrdinary)];
        this.rowsMayEndEarly = rowsMayEndEarly;

        kindsByColumn = new CellKinds[sample.Select(record => record.Width).DefaultIfEmpty().Max()];
        foreach (var record in sample)
        {
            for (var column = 0; column < record.Width; column++)
                kindsByColumn[column] |= KindOf(record[column]);
        }
    }

    /// <summary>The most cells that an ordinary row has, or 0 if there is no such row.</summary>
    public int Width => kindsByColumn.Length;

    public bool HasValues => kindsByColumn.Any(kinds => (kinds & CellKinds.Value) != 0);

    /// <summary>Whether the ordinary rows say which year they belong to.</summary>
    public bool HasYears =>
        Enumerable.Range(0, Width).Any(column => Holds(column, CellKinds.Date) || IsOfYears(column));

    public static CellKinds KindOf(string cell)
    {
        if (CellTyping.IsMissing(cell))
            return CellKinds.None;
        if (Numerals.IsNumber(cell))
            return CellKinds.Number;
        return CellTyping.IsValue(cell) ? CellKinds.Date : CellKinds.Word;
    }

    /// <summary>Whether a row has all its cells, and each is of a kind that its column holds.</summary>
    public bool Fits(TextRecord record) =>
        HasAllCells(record) && Columns(record).All(column => !IsOutOfPlace(record[column], column));

    public bool HasAllCells(TextRecord record) => rowsMayEndEarly || sample.Exists(row => row.Width <= record.Width);

    /// <summary>Whether a row has a value, or a mark such as NA, in a column of values.</summary>
    public bool FillsValueColumn(TextRecord record) =>
        Columns(record).Any(column => Holds(column, CellKinds.Value) && IsValueOrMissingMark(record[column]));

    /// <summary>Whether a row has a cell of this kind in a column that holds such cells.</summary>
    public bool HasInPlace(TextRecord record, CellKinds kinds) =>
        Columns(record).Any(column => Holds(column, KindOf(record[column]) & kinds));

    /// <summary>Whether the column holds only cells of other kinds than this.</summary>
    public bool IsOutOfPlace(string cell, int column)
    {
        var kind = KindOf(cell);
        var columnIsFilled = Holds(column, CellKinds.Word | CellKinds.Value);
        return kind != CellKinds.None && columnIsFilled && !Holds(column, kind);
    }

    /// <summary>Whether a column holds any of these kinds.</summary>
    public bool Holds(int column, CellKinds kinds) => column < Width && (kindsByColumn[column] & kinds) != 0;

    public bool IsOfYears(int column) => Holds(column, CellKinds.Number) && CellsOf(column).All(Years.IsYear);

    /// <summary>Whether rows share a value of this column, as they do a year or a stream.</summary>
    public bool Repeats(int column) => CellsOf(column).Distinct().Count() < CellsOf(column).Count();

    /// <summary>The ordinary rows' cells in a column, less the missing ones.</summary>
    public IEnumerable<string> CellsOf(int column) =>
        sample.Select(record => record[column]).Where(cell => !CellTyping.IsMissing(cell));

    private static bool IsOrdinary(TextRecord record) =>
        record.FilledCount > 1 && !RowLabels.IsNote(record.FirstFilled) && !RowLabels.IsTotal(record.FirstFilled);

    private static bool IsValueOrMissingMark(string cell) => cell.Length > 0 && KindOf(cell) != CellKinds.Word;

    private static IEnumerable<int> Columns(TextRecord record) => Enumerable.Range(0, record.Width);
}
