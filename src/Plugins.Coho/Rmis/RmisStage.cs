using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Rmis;

internal sealed class RmisStage : Stage<RmisSettings>
{
    private const int CohoSpecies = 2;

    /// <summary>The paper's stock had under this share of its recoveries outside the fisheries modelled.</summary>
    private const double LittleLost = 0.05;

    public override StageInfo Info { get; } =
        new(
            "coho.rmis",
            "Turns coded-wire-tag files in the Pacific Salmon Commission's format into the tables of 'coho.model'."
        )
        {
            Inputs =
            [
                Port.Table<TagRecoveryRow>("recoveries", "Recovery records."),
                Port.Table<TagReleaseRow>(
                    "releases",
                    "The stock's release records. Without them, ages are not known and all are kept."
                ) with
                {
                    IsOptional = true,
                },
                Port.Table<LocationRow>("locations", "The area of each location code."),
            ],
            Outputs =
            [
                new("recoveries", "Expanded recoveries by cohort, week and area."),
                new("releases", "Tagged fish by cohort, if releases were given."),
                new("records", "Every recovery record: where it was used, or why not."),
                new("release_records", "Every release record likewise."),
                new("summary", "Records and expanded recoveries by fate."),
            ],
            IsQuick = true,
        };

    protected override void Run(RmisSettings settings, IStageContext context)
    {
        var rows = context.Rows<TagRecoveryRow>("recoveries");
        var sorter = new RecoverySorter(
            settings,
            context.Has("releases") ? WriteReleases(settings, context) : null,
            context.Rows<LocationRow>("locations")
        );
        var records = rows.Select(sorter.Sort).ToList();
        var summary = records
            .GroupBy(record => record.Fate)
            .OrderBy(group => group.Key)
            .Select(group => new SummaryRow(group.Key, group.First().Used, group.Count(), Sum(group)))
            .ToList();
        context.Write("records", Table.From(records));
        context.Write("summary", Table.From(summary));
        context.Write(
            "recoveries",
            Table.From(
                records
                    .Where(record => record.Used)
                    .GroupBy(record => (record.Cohort, record.Week, record.Area))
                    .Select(cell => new CellTotal(cell.Key.Cohort, cell.Key.Week, cell.Key.Area, Sum(cell)))
                    .OrderBy(cell => cell.Cohort)
                    .ThenBy(cell => cell.Week)
                    .ThenBy(cell => cell.Area, StringComparer.Ordinal)
            )
        );

        context.Conclude(
            [
                $"{Words.Count(records.Count(record => record.Used))} of {Words.Count(records.Count, "recovery record")} are used. The table 'summary' says why the rest are not.",
            ],
            []
        );
        foreach (var finding in Doubts(rows, records, summary, context.Has("releases")))
            context.Report(finding);
    }

    private static double Sum(IEnumerable<Sorted> records) => records.Sum(record => record.EstimatedNumber ?? 0);

    private static Dictionary<string, int> WriteReleases(RmisSettings settings, IStageContext context)
    {
        var wanted = settings.TagCodes.Select(RecoverySorter.Code).ToList();
        var records = context
            .Rows<TagReleaseRow>("releases")
            .Select(
                (row, i) =>
                {
                    var code = RecoverySorter.Code(row.TagCodeOrReleaseId);
                    var tagged = (row.FirstMarkCount ?? 0) + (row.SecondMarkCount ?? 0);
                    var fate =
                        tagged == 0 || code.StartsWith('!') ? "untagged"
                        : wanted.Count > 0 && !wanted.Contains(code) ? "other_tag_code"
                        : "released";
                    return new ReleaseRecord(
                        i + 1,
                        code,
                        row.BroodYear + settings.Age,
                        fate,
                        fate == "released",
                        tagged
                    );
                }
            )
            .ToList();
        InputException.ThrowIfAny(
            records
                .GroupBy(record => record.TagCode)
                .SelectMany(same => same.Skip(1))
                .Select(record => new InputProblem(
                    Place.InTable("releases", record.Record - 1, "tag_code_or_release_id"),
                    $"{Words.Quote(record.TagCode)} is released twice, so its recoveries cannot be assigned. Keep one record."
                ))
        );
        InputException.ThrowIfAny(
            wanted
                .Except(records.Select(record => record.TagCode))
                .Select(code => new InputProblem(
                    Place.InSetting("tag_codes"),
                    $"the releases have no code {Words.Quote(code)}. Correct it, or remove it."
                ))
        );

        var used = records.Where(record => record.Used).ToList();
        context.Write("release_records", Table.From(records));
        context.Write(
            "releases",
            Table.From(
                used.GroupBy(record => record.Cohort)
                    .OrderBy(cohort => cohort.Key)
                    .Select(cohort => new CohortTotal(cohort.Key, cohort.Sum(record => record.Tagged)))
            )
        );
        return used.ToDictionary(record => record.TagCode, record => record.Cohort);
    }

    private static IEnumerable<Finding> Doubts(
        IReadOnlyList<TagRecoveryRow> rows,
        List<Sorted> records,
        List<SummaryRow> summary,
        bool hasReleases
    )
    {
        if (!summary.Any(row => row.Used))
            yield return Finding.Warning(
                "nothing-used",
                "no record is used. Check that the recoveries are of these releases, and 'age'. The table 'summary' gives the reasons."
            );
        if (!hasReleases)
            yield return Finding.Warning(
                "no-releases",
                "without releases, fish of every age, and of every stock unless 'tag_codes' is set, are added together."
            );
        if (
            records.Find(record => record.Used && rows[record.Record - 1].Species is not (null or CohoSpecies)) is
            { } other
        )
            yield return Finding.Warning(
                "other-species",
                "some records are not of coho. The model needs fish that all come home in one season.",
                Place.InTable("recoveries", other.Record - 1, "species")
            );

        var lost = summary.Where(row => row.Fate >= Fate.OtherFishery).Sum(row => row.EstimatedNumber);
        var share = lost / (lost + summary.Where(row => row.Used).Sum(row => row.EstimatedNumber));
        if (share > LittleLost)
            yield return Finding.Warning(
                "recoveries-left-out",
                $"{Words.Percent(share)} of these cohorts' expanded recoveries are left out, so survival will come out too low. See the table 'summary'."
            );

        foreach (
            var (fate, remedy) in new[]
            {
                (Fate.UnknownLocation, "a location that the look-up lacks. Add it there."),
                (Fate.AmbiguousLocation, "a location that the look-up puts in two areas. Keep one there."),
                (Fate.NoExpansion, "no 'estimated_number'. Fill it in if it is known."),
            }
        )
        {
            if (records.FindAll(record => record.Fate == fate) is [var first, ..] all)
                yield return Finding.Warning(
                    "records-unusable",
                    $"{Words.Count(all.Count, "record")}, of which this is the first, left out for {remedy}",
                    Place.InTable("recoveries", first.Record - 1)
                );
        }
    }

    private sealed record SummaryRow(Fate Fate, bool Used, int Records, double EstimatedNumber);

    private sealed record CellTotal(int Cohort, int? Week, string? Area, double Recoveries);

    private sealed record CohortTotal(int Cohort, double Released);

    private sealed record ReleaseRecord(int Record, string TagCode, int Cohort, string Fate, bool Used, double Tagged);
}
