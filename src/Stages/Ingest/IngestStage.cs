using Pipeline.Formats.Grids;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Stages.Ingest.Dates;

namespace Pipeline.Stages.Ingest;

/// <summary>The stage that reads a user's file into a table, and applies each reshaping setting in turn.</summary>
internal sealed class IngestStage : Stage<IngestSettings>
{
    public const string FileSetting = IRemoteSettings.FileSetting;
    public const string DataOutput = "data";

    private static readonly Port JoinInput = Port.Table(
        Joining.Port,
        "A table whose columns are added to the rows that match by 'join_by'."
    );

    private static readonly Port AppendInput = Port.Gather(
        Appending.Port,
        "Other 'ingest' stages, whose rows go below these.",
        DataOutput
    );

    public override StageInfo Info { get; } =
        new("ingest", "Reads a table from a text, Excel or Parquet file, a URL or a database, and reshapes it.")
        {
            Inputs = [JoinInput with { IsOptional = true }, AppendInput with { IsOptional = true }],
            Outputs =
            [
                new(DataOutput, "The file's rows. Column names are in lower case, with underscores for spaces."),
            ],
            IsQuick = true,
        };

    protected override void Run(IngestSettings settings, IStageContext context)
    {
        var reading = new Reading();
        var file = SourceFile.Read(settings, reading);
        foreach (var finding in reading.Findings)
        {
            var place = finding.Place! with { Setting = finding.Place.Setting ?? FileSetting };
            context.Report(finding with { Place = place });
        }

        var table = TableTidying.Tidy(file.Table, file.FileRows, settings.Rename, file.KeepsCase);
        table = Accents.Unify(table);
        var faults = new ReadingFaults(reading, table, settings);
        faults.RefuseIfReshaped();
        table = Reshaping.Longer(table, settings.Longer);
        table = Reshaping.Add(table, settings.Add);
        table = RowFilter.Apply(table, settings.Filter, context.Report);
        faults.CheckRowsKept(table, context.Report);
        table = DateColumn.Read(table, settings, reading, context.Report);
        table = Totals.Sum(table, settings.Sum, context.Report);
        table = Scaling.Scale(table, settings.Scale);
        table = Reshaping.Select(table, settings.Select);
        table = Joining.Join(table, settings.JoinBy, context);
        table = Appending.Append(table, context.Gathered(Appending.Port));
        table = ShortGroups.LeaveOut(table, settings.KeepGroups, context.Report);

        var origin = table.Origin! with { Detected = reading.Detected };
        context.Write(DataOutput, new Table(table.Columns) { Origin = origin });

        var caveat = CaveatOf(settings);
        if (caveat is not null)
            context.Report(Finding.Warning("data-caveat", caveat) with { Harm = Harm.Grave });
    }

    private static string? CaveatOf(IngestSettings settings)
    {
        if (settings.Caveat is not null)
            return settings.Caveat;

        var isSimulated = settings.Source?.StartsWith("Simulated", StringComparison.OrdinalIgnoreCase) == true;
        return isSimulated
            ? "these data are simulated, and describe no real stock. With real data, change the stage's 'source'."
            : null;
    }
}
