namespace Pipeline.Formats.Grids;

/// <summary>One column of a file, before its cells are given a type.</summary>
/// <param name="Cells">Null where a value is missing.</param>
/// <param name="FileRows">Each cell's row number in the file, for messages.</param>
internal sealed record TextColumn(string Name, string?[] Cells, IReadOnlyList<int> FileRows)
{
    /// <summary>How many cells are looked at to see whether a column is mostly numbers.</summary>
    private const int SampleCells = 40;

    /// <summary>The cells that are not missing.</summary>
    public IEnumerable<string> Filled => Cells.OfType<string>();

    public bool IsMostlyNumbers
    {
        get
        {
            var sample = Filled.Take(SampleCells).ToList();
            return 2 * sample.Count(Numerals.IsNumber) >= sample.Count;
        }
    }
}
