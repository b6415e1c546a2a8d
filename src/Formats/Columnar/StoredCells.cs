using Pipeline.Formats.Columnar.Encodings;
using Pipeline.Formats.Columnar.Layout;

namespace Pipeline.Formats.Columnar;

/// <summary>
/// Gathers one flat column's cells from all its pages. The caller says what cell each stored value stands for, and an
/// empty cell is null.
/// </summary>
internal sealed class StoredCells(ParquetFile file, ParquetField field)
{
    /// <summary>For true and false, integers, and the bits of floating-point numbers.</summary>
    public TCell[] FromIntegers<TCell>(Func<long, TCell> toCell) =>
        Gather(values => Array.ConvertAll(Integers(values), toCell.Invoke));

    public TCell[] FromBytes<TCell>(Func<ReadOnlyMemory<byte>, TCell> toCell) =>
        Gather(values => Array.ConvertAll(ByteArrays(values), toCell.Invoke));

    private static TCell[] ValuesOf<TCell>(
        EncodedValues values,
        TCell[] dictionary,
        Func<EncodedValues, TCell[]> decode
    )
    {
        if (values.Count == 0)
            return [];
        return values.UsesDictionary ? LookUp(values.ToIndices(), dictionary) : decode(values);
    }

    private static TCell[] LookUp<TCell>(long[] indices, TCell[] dictionary)
    {
        var cells = new TCell[indices.Length];
        for (var i = 0; i < cells.Length; i++)
        {
            if (indices[i] < 0 || indices[i] >= dictionary.Length)
                throw new InvalidDataException("A value is not in the dictionary.");
            cells[i] = dictionary[indices[i]];
        }

        return cells;
    }

    /// <summary>Puts a page's values in the rows that are not empty.</summary>
    private static void Spread<TCell>(TCell[] values, long[]? filled, Span<TCell> rows)
    {
        if (filled is null || values.Length == rows.Length)
        {
            values.CopyTo(rows);
            return;
        }

        var next = 0;
        for (var row = 0; row < rows.Length; row++)
        {
            if (filled[row] != 0)
                rows[row] = values[next++];
        }
    }

    private long[] Integers(EncodedValues values) =>
        field.Type == PhysicalType.Boolean ? values.ToFlags() : values.ToIntegers(field.Width);

    private ReadOnlyMemory<byte>[] ByteArrays(EncodedValues values) =>
        field.Type == PhysicalType.Bytes ? values.ToByteArrays() : values.ToByteArrays(field.Width);

    private TCell[] Gather<TCell>(Func<EncodedValues, TCell[]> decode)
    {
        var cells = new TCell[file.RowCount];
        var row = 0;
        foreach (var chunk in file.ChunksOf(field))
        {
            TCell[] dictionary = [];
            foreach (var page in new PageReader(chunk, field.MayBeEmpty).Pages())
            {
                var values = ValuesOf(page.Values, dictionary, decode);
                if (page is not DataPage rows)
                {
                    dictionary = values;
                    continue;
                }

                Spread(values, rows.Filled, cells.AsSpan(row, rows.RowCount));
                row += rows.RowCount;
            }
        }

        return cells;
    }
}
