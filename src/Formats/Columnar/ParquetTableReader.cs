using Pipeline.Formats.Columnar.Layout;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Columnar;

/// <summary>
/// Reads flat Parquet files, both ours and other programs'. The decoding is our own, because Parquet.Net gives wrong
/// values for some pages of version 2.
/// </summary>
internal static class ParquetTableReader
{
    private const string DamageRemedy = "Copy or write the file again, or save the table as CSV.";

    /// <summary>The first bytes of a file whose footer is encrypted.</summary>
    private static ReadOnlySpan<byte> EncryptedSignature => "PARE"u8;

    public static bool Recognises(ReadOnlySpan<byte> content) =>
        content.StartsWith(ParquetFile.Signature)
        || (content.StartsWith(EncryptedSignature) && content.EndsWith(EncryptedSignature));

    /// <summary>Reads a table that a stage wrote, to which the limits on input tables do not apply.</summary>
    public static Table ReadOurs(ReadOnlyMemory<byte> content)
    {
        LargeTables.MakeRoomFor(content.Length);
        var file = Open(content);
        if (file.RowCount > Array.MaxLength)
            throw Damaged();

        try
        {
            return new Table(file.Fields.ConvertAll(field => ReadColumn(file, field)));
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    /// <summary>Reads a user's file. A column that cannot be read is left empty, and is listed as unread.</summary>
    public static Table Read(ReadOnlyMemory<byte> content, Reading reading)
    {
        var file = Open(content);
        TableLimits.CheckSize(file.RowCount, file.Fields.Count);
        return new Table(file.Fields.ConvertAll(field => ReadOrLeaveEmpty(file, field, reading)));
    }

    private static ParquetFile Open(ReadOnlyMemory<byte> content)
    {
        if (content.Span.StartsWith(EncryptedSignature))
            throw new TableFormatException("this Parquet file is encrypted. Write it again without encryption.");

        try
        {
            var file = new ParquetFile(content);
            CheckNames(file.Fields);
            return file;
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    private static TableFormatException Damaged() =>
        new($"this Parquet file cannot be read, because it is damaged or cut off. {DamageRemedy}");

    private static void CheckNames(List<ParquetField> fields)
    {
        if (fields.Count == 0)
            throw new TableFormatException("this Parquet file has no columns. Check the program that wrote it.");

        var names = new HashSet<string>();
        var repeated = fields.Find(field => !names.Add(field.Name));
        if (repeated is null)
            return;

        throw new TableFormatException($"two columns are named {Words.Quote(repeated.Name)}. Rename or remove one.");
    }

    private static Column ReadOrLeaveEmpty(ParquetFile file, ParquetField field, Reading reading)
    {
        try
        {
            var column = ReadColumn(file, field);
            if (column.Type == ColumnType.Text && field.Annotation is { Meaning: Meaning.Timestamp, IsUtc: true })
                reading.DoubtsAsDate[field.Name] = UtcDays.Doubt(file);
            return column;
        }
        catch (Exception fault) when (fault is TableFormatException or InvalidDataException)
        {
            var message = fault is TableFormatException ? fault.Message : $"its values are damaged. {DamageRemedy}";
            reading.Unread.Add(new UnreadCells(field.Name, FileRows: null, message));
            return Column.OfText(field.Name, new string?[file.RowCount]);
        }
    }

    private static Column ReadColumn(ParquetFile file, ParquetField field)
    {
        if (!field.IsFlat)
        {
            throw new TableFormatException(
                "it holds lists or records, and a table's cells are single values. Flatten it."
            );
        }

        return SpellingMetadata.Restore(new ParquetColumnReader(file, field).Read(), file.Notes);
    }
}
