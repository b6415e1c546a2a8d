using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Dynamics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>Turns the counts into the model's seasons, and accounts for every awkward one.</summary>
internal static class SeasonInput
{
    public const string LifePort = "stream_life";

    private const int FewYears = 5;
    private const string Counts = SurveySeries.CountsPort;

    public static Season[] Read(EscapementSettings settings, ITableSource tables, Action<Finding> report)
    {
        var rows = tables.Rows<CountRow>(Counts);
        var series = SurveySeries.Read(tables, byMethod: false, report);
        InputException.ThrowIfAny(Mixtures(rows, settings));
        InputException.ThrowIfAny(
            series
                .SelectMany(one => one.Surveys)
                .OrderBy(survey => survey.Row)
                .SelectMany(survey => Faults(survey, settings))
        );
        if (series.All(one => one.Peak == 0))
            throw new InputException(
                Place.InTable(Counts, null, "count"),
                "no count is above zero, so there is no run to fit. Check the column."
            );

        if (rows.Select(row => row.Method).Distinct().ToList() is { Count: > 1 } methods)
        {
            report(
                Finding.Warning(
                    "mixed-methods",
                    $"{Words.List(methods.Select(method => method ?? "unnamed"))} counts are fitted with one observer efficiency. Keep one kind with the ingest setting 'filter'.",
                    Place.InTable(Counts, null, "method")
                )
            );
        }

        foreach (var finding in Doubts(series, settings).OfType<Finding>())
            report(finding);
        settings = WithFittedLife(settings, tables);
        foreach (var finding in Assumptions(series, settings))
            report(finding);
        return [.. series.Select(one => ToSeason(one, settings))];
    }

    /// <summary>Counts cannot reveal stream life or efficiency, so nothing else would show that these were left as they came.</summary>
    private static IEnumerable<Finding> Assumptions(List<SurveySeries> series, EscapementSettings settings)
    {
        var species = series[0].Key.Species;
        if (settings.Phi1 == EscapementSettings.PinkLife && series.Exists(one => one.Known?.StreamLife is null))
        {
            var isOther = species is not null && !species.Contains("pink", StringComparison.OrdinalIgnoreCase);
            yield return new Finding(
                isOther ? Severity.Warning : Severity.Note,
                "default-stream-life",
                $"a stream life of {settings.Phi1} days is that of Southeast Alaska pink salmon{(isOther ? $", and these are {Words.Quote(species!)}" : "")}. Half the life means about twice the fish. Set your own in 'phi1'.",
                null
            );
        }

        if (
            series.TrueForAll(one =>
                (one.Known?.StreamLifeCv ?? settings.StreamLifeCv) == 0
                && (one.Known?.ObserverEfficiencyCv ?? settings.ObserverEfficiencyCv) == 0
            )
        )
        {
            var seesAll = series.TrueForAll(one => (one.Known?.ObserverEfficiency ?? settings.ObserverEfficiency) == 1);
            yield return Finding.Note(
                "taken-as-known",
                $"{(seesAll ? "surveys are taken to see every fish, and " : "")}the intervals allow no error in stream life or observer efficiency. Give it in 'stream_life_cv' and 'observer_efficiency_cv'."
            );
        }
    }

    private static Season ToSeason(SurveySeries series, EscapementSettings settings) =>
        new(
            series,
            new StreamLife(
                series.Known?.StreamLife ?? settings.Phi1,
                settings.Phi2,
                IsMean: series.Known?.StreamLife is not null
            ),
            LogSd(series.Known?.StreamLifeCv ?? settings.StreamLifeCv),
            series.Known?.ObserverEfficiency ?? settings.ObserverEfficiency,
            LogSd(series.Known?.ObserverEfficiencyCv ?? settings.ObserverEfficiencyCv),
            series.Known?.Goal ?? settings.Goal
        );

    private static double LogSd(double cv) => Math.Sqrt(Portable.Log1P(cv * cv));

    private static EscapementSettings WithFittedLife(EscapementSettings settings, ITableSource tables)
    {
        if (!tables.Has(LifePort))
            return settings;

        var rows = tables.Rows<EstimateRow>(LifePort);
        var phi1 = Find("phi1", 0.5, 365);
        var cv = phi1.Sd / phi1.Estimate ?? 0;
        return settings with
        {
            Phi1 = phi1.Estimate!.Value,
            Phi2 = Find(
                "phi2",
                -EscapementSettings.SteepestDecline,
                EscapementSettings.SteepestDecline
            ).Estimate!.Value,
            StreamLifeCv = Math.Sqrt(cv * cv + settings.StreamLifeCv * settings.StreamLifeCv),
        };

        EstimateRow Find(string name, double low, double high) =>
            rows.Where(row => row.Parameter == name).ToList() is [var only]
            && only.Estimate >= low
            && only.Estimate <= high
                ? only
                : throw new InputException(
                    Place.InTable(LifePort),
                    $"'{name}' needs one row, with an estimate from {low} to {high}. Give the estimates of 'escapement.stream-life'."
                );
    }

    private static IEnumerable<InputProblem> Mixtures(IReadOnlyList<CountRow> rows, EscapementSettings settings)
    {
        if (
            !settings.PoolStreams
            && Mixture("stream", row => row.Stream, ", or set 'pool_streams: true' if they share their timing")
                is { } streams
        )
            yield return streams;
        if (Mixture("species", row => row.Species, "") is { } species)
            yield return species;

        InputProblem? Mixture(string column, Func<CountRow, string?> value, string otherRemedy) =>
            rows.Index().DistinctBy(row => value(row.Item)).ToList() is [var first, var second, ..] all
                ? new(
                    Place.InTable(Counts, second.Index, column),
                    $"the counts mix {Words.List(all.Select(row => Words.Quote(value(row.Item) ?? "")))}. "
                        + $"Keep one with the ingest setting 'filter: {{ {column}: {value(first.Item)} }}'{otherRemedy}."
                )
                : null;
    }

    private static IEnumerable<InputProblem> Faults(Survey survey, EscapementSettings settings)
    {
        if (survey.Day < settings.Window[0] || survey.Day > settings.Window[1])
        {
            var remedy =
                survey.Day + 365 <= settings.Window[1]
                    ? "For a run that spans New Year, write whole dates, and give the year in which it began in a column 'year'."
                    : "Correct the date, or widen the model's 'window'.";
            yield return new(
                Place.InTable(Counts, survey.Row, "date"),
                $"{survey.Date:yyyy-MM-dd} is day {survey.Day}, outside the window of days {settings.Window[0]} to {settings.Window[1]}. {remedy}"
            );
        }

        if (settings.Errors == ErrorFamily.NegativeBinomial && !double.IsInteger(survey.Count))
            yield return new(
                Place.InTable(Counts, survey.Row, "count"),
                $"{survey.Count} is not a whole number, as negative binomial errors need. Give raw counts, and set 'observer_efficiency'."
            );
    }

    private static IEnumerable<Finding?> Doubts(List<SurveySeries> series, EscapementSettings settings)
    {
        var seen = series.Where(one => one.Peak > 0).ToList();
        yield return About(
            Severity.Warning,
            "no-fish",
            series.Except(seen),
            "no fish were counted in",
            "which says nothing of how many came unseen. Escapement is null there, not zero."
        );
        yield return About(
            Severity.Warning,
            "one-count",
            seen.Where(one => one.Surveys.Length == 1),
            "there is one count in",
            "so the estimate rests on the other years' timing."
        );
        yield return About(
            Severity.Note,
            "no-count-after-peak",
            seen.Where(one => one.Surveys.Length > 1 && one.Surveys[^1].Count == one.Peak),
            "the last count is the highest in",
            "so the rest of the run is inferred from the other years' timing."
        );
        yield return About(
            Severity.Note,
            "same-day-counts",
            seen.Where(one => one.Surveys.DistinctBy(survey => survey.Day).Count() < one.Surveys.Length),
            "a day has two counts in",
            "and each is used as an independent survey. Remove any that is a copy, and add up parts of one survey with the ingest setting 'sum'."
        );
        if (
            seen.Count < FewYears
            && (settings.Priors.Tau2M.InverseGamma ?? settings.Priors.Tau2S.InverseGamma)?.Shape < 1
        )
            yield return Finding.Warning(
                "few-years",
                $"{Words.Count(seen.Count, "year")} cannot show how timing varies. Give 'priors.tau2_m' and 'priors.tau2_s' from a stream like this one."
            );
    }

    private static Finding? About(
        Severity severity,
        string code,
        IEnumerable<SurveySeries> series,
        string before,
        string after
    ) =>
        series.ToList() is [var first, ..] all
            ? new Finding(
                severity,
                code,
                $"{before} {Words.List(all.Select(one => one.Label))}, {after}",
                Place.InTable(Counts, all.Count == 1 ? first.Surveys.FirstOrDefault()?.Row : null)
            )
            : null;
}
