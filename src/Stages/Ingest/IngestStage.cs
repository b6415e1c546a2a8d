using Pipeline.Formats;
using Pipeline.Formats.Columnar;
using Pipeline.Formats.Delimited;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Ingest;

internal sealed class IngestStage : Stage<IngestSettings>
{
    public const string FileSetting = "file";

    public override StageInfo Info { get; } = new("ingest", "Reads a table from a CSV or Parquet file.")
    {
        Outputs = [new("data", "The file's rows. Column names are in lower case, with underscores for spaces.")],
        IsQuick = true,
    };

    protected override void Run(IngestSettings settings, IStageContext context)
    {
        try
        {
            var table = ParquetTableReader.Recognises(settings.File.Content) ? ReadParquet(settings) : ReadText(settings, context);
            context.Write("data", RowFilter.KeepGroups(RowFilter.Apply(table, settings.Filter, context.Report), settings.KeepGroups, context.Report));
        }
        catch (TableFormatException fault)
        {
            throw new InputException(Place.InFile(FileSetting, fault.Row, fault.Column), fault.Message);
        }

        if (settings.Caveat is { } caveat)
            context.Report(Finding.Warning("data-caveat", caveat));
    }

    private static Table ReadParquet(IngestSettings settings)
    {
        var table = ParquetTableReader.Read(settings.File.Open());
        return TableTidying.Tidy(table, [.. Enumerable.Range(1, table.RowCount)], settings.Rename);
    }

    private static Table ReadText(IngestSettings settings, IStageContext context)
    {
        var decoded = TextDecoding.Decode(settings.File.Content) ?? throw new TableFormatException(settings.File.Content switch
        {
            [(byte)'P', (byte)'K', ..] or [0xD0, 0xCF, ..] => "this is a workbook or an archive. Save the table as CSV.",
            [0x1F, 0x8B, ..] => "this file is compressed. Unpack it first.",
            _ => "this is neither text nor Parquet. Save the table as CSV.",
        });
        if (decoded.IsGuess)
            context.Report(Finding.Note("encoding", $"the file is not UTF-8, and was read as {decoded.Encoding}.", Place.InFile(FileSetting)));

        var read = DelimitedReader.Read(decoded.Text, new Dialect(settings.Delimiter, settings.Decimal, settings.SkipRows));
        if (settings.Decimal is null && read.Dialect.DecimalMark == DecimalMark.Comma)
            context.Report(Finding.Note("decimal-comma", "commas in numbers were read as decimal marks.", Place.InFile(FileSetting)));
        return TableTidying.Tidy(read.Table, read.FileRows, settings.Rename);
    }
}
