using Pipeline.Formats;
using Pipeline.Formats.Columnar;
using Pipeline.Formats.Delimited;
using Pipeline.Formats.Grids;
using Pipeline.Formats.Workbooks;
using Pipeline.Sdk.Findings;
using Pipeline.Stages.Ingest.Draws;

namespace Pipeline.Stages.Ingest;

/// <summary>Reads the setting <c>file</c>. Its content decides whether it is Parquet, a workbook or text.</summary>
internal static class SourceFile
{
    /// <summary>The first two bytes of every gzip file (RFC 1952).</summary>
    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    /// <param name="reading">Collects what is detected of the file's form, and any remarks on it.</param>
    public static FileTable Read(IngestSettings settings, Reading reading)
    {
        try
        {
            if (settings.ChainFiles is { Count: > 0 })
                return new SamplerFiles(settings, reading).ReadWithChainFiles();
            if (ParquetTableReader.Recognises(settings.Data.Content))
                return ReadParquet(settings, reading);
            if (WorkbookReader.Recognises(settings.Data.Content))
                return ReadWorkbook(settings, reading);
            return ReadText(settings, reading);
        }
        catch (TableFormatException fault)
        {
            throw new InputException(Place.InFile(IngestStage.FileSetting, fault.Row, fault.Column), fault.Message);
        }
    }

    private static FileTable ReadParquet(IngestSettings settings, Reading reading)
    {
        reading.Detected["format"] = "parquet";
        var describesLayout =
            settings.SkipRows is not null || settings.DropRows is not null || settings.Columns is not null;
        if (describesLayout || settings.Missing.Count > 0)
        {
            throw new InputException(
                Place.InFile(IngestStage.FileSetting),
                "Parquet has its own header and missing values. "
                    + "Remove 'skip_rows', 'drop_rows', 'columns' and 'missing'."
            );
        }

        if (settings.Range is not null)
        {
            throw new InputException(
                Place.InSetting("range"),
                "a Parquet file holds one table. Choose its columns with 'select', and its rows with 'filter'."
            );
        }

        var table = ParquetTableReader.Read(settings.Data.Content.ToArray(), reading);
        return new FileTable(table, [.. Enumerable.Range(1, table.RowCount)]);
    }

    private static FileTable ReadWorkbook(IngestSettings settings, Reading reading)
    {
        reading.Detected["format"] = "excel";
        return WorkbookReader.Read(settings.Data, settings.Dialect, reading);
    }

    private static FileTable ReadText(IngestSettings settings, Reading reading)
    {
        reading.Detected["format"] = "text";
        var decoded = TextDecoding.Decode(settings.Data.Content) ?? throw NotText(settings.Data.Content);
        reading.Detected["encoding"] = decoded.Encoding;
        if (decoded.IsGuess)
        {
            reading.Remark(
                Severity.Note,
                "encoding",
                $"the file is not UTF-8, and was read as {decoded.Encoding}. If names look wrong, save it as CSV UTF-8."
            );
        }

        var draws = new SamplerFiles(settings, reading).Read(decoded.Text);
        return draws ?? DelimitedReader.Read(decoded.Text, settings.Dialect, reading);
    }

    private static TableFormatException NotText(ReadOnlySpan<byte> content)
    {
        var message = content.StartsWith(GzipSignature)
            ? "this file is compressed. Unpack it first."
            : "this is not text, Excel or Parquet, or it holds a NUL character. Save the table as CSV.";
        return new TableFormatException(message);
    }
}
