using Pipeline.Formats;
using Pipeline.Formats.Columnar;
using Pipeline.Formats.Delimited;
using Pipeline.Formats.Grids;
using Pipeline.Formats.Workbooks;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Ingest;

internal sealed class IngestStage : Stage<IngestSettings>
{
    public const string FileSetting = "file";

    public override StageInfo Info { get; } =
        new("ingest", "Reads a table from a text, Excel or Parquet file, and reshapes it.")
        {
            Inputs =
            [
                Port.Table("join", "A table whose columns are added to the rows that match by 'join_by'.") with
                {
                    IsOptional = true,
                },
                Port.Gather("append", "Other 'ingest' stages, whose rows go below these.", "data") with
                {
                    IsOptional = true,
                },
            ],
            Outputs = [new("data", "The file's rows. Column names are in lower case, with underscores for spaces.")],
            IsQuick = true,
        };

    protected override void Run(IngestSettings settings, IStageContext context)
    {
        var reading = new Reading();
        var file = Read(settings, reading);
        foreach (var finding in reading.Findings)
            context.Report(finding with { Place = finding.Place! with { Setting = FileSetting } });

        var table = Reshaping.Longer(TableTidying.Tidy(file.Table, file.FileRows, settings.Rename), settings.Longer);
        table = RowFilter.Apply(Reshaping.Add(table, settings.Add), settings.Filter, context.Report);
        table = new DateColumn(table, settings, reading.Detected, context.Report).Read();
        table = Reshaping.Scale(Totals.Sum(table, settings.Sum, context.Report), settings.Scale);
        table = Reshaping.Select(table, settings.Select);
        table = Joining.Append(Joining.Join(table, settings.JoinBy, context), context.Gathered("append"));
        table = RowFilter.KeepGroups(table, settings.KeepGroups, context.Report);
        context.Write("data", new Table(table.Columns) { Origin = table.Origin! with { Detected = reading.Detected } });
        if (settings.Caveat is { } caveat)
            context.Report(Finding.Warning("data-caveat", caveat));
        else if (settings.Source?.StartsWith("Simulated", StringComparison.OrdinalIgnoreCase) == true)
            context.Report(
                Finding.Warning(
                    "data-caveat",
                    "these data are simulated, and describe no real stock. With real data, change the stage's 'source'."
                )
            );
    }

    private static FileTable Read(IngestSettings settings, Reading reading)
    {
        var (isParquet, isWorkbook) = (
            ParquetTableReader.Recognises(settings.File.Content),
            WorkbookReader.Recognises(settings.File.Content)
        );
        reading.Detected["format"] =
            isParquet ? "parquet"
            : isWorkbook ? "excel"
            : "text";
        if (
            isParquet
            && (
                settings.SkipRows is not null
                || settings.DropRows is not null
                || settings.Columns is not null
                || settings.Missing.Count > 0
            )
        )
            throw new InputException(
                Place.InFile(FileSetting),
                "Parquet has its own header and missing values. Remove 'skip_rows', 'drop_rows', 'columns' and 'missing'."
            );
        try
        {
            return isParquet ? ReadParquet(settings)
                : isWorkbook ? WorkbookReader.Read(settings.File, settings.Dialect, reading)
                : ReadText(settings, reading);
        }
        catch (TableFormatException fault)
        {
            throw new InputException(Place.InFile(FileSetting, fault.Row, fault.Column), fault.Message);
        }
    }

    private static FileTable ReadParquet(IngestSettings settings)
    {
        var table = ParquetTableReader.Read(settings.File.Open());
        return new FileTable(table, [.. Enumerable.Range(1, table.RowCount)]);
    }

    private static FileTable ReadText(IngestSettings settings, Reading reading)
    {
        var decoded = TextDecoding.Decode(settings.File.Content)
            ?? throw new TableFormatException(
                settings.File.Content is [0x1F, 0x8B, ..]
                    ? "this file is compressed. Unpack it first."
                    : "this is not text, Excel or Parquet, or it holds a NUL character. Save the table as CSV."
            );
        reading.Detected["encoding"] = decoded.Encoding;
        if (decoded.IsGuess)
            reading.Remark(
                Severity.Note,
                "encoding",
                $"the file is not UTF-8, and was read as {decoded.Encoding}. If names look wrong, save it as CSV UTF-8."
            );
        return DelimitedReader.Read(decoded.Text, settings.Dialect, reading);
    }
}
