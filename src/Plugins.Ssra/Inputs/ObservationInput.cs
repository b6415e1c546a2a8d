using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>The observations that the stock is fitted to, by year.</summary>
internal static class ObservationInput
{
    /// <summary>lambda(t) = I(t) / I(t - 1), given or from an index.</summary>
    public static Dictionary<int, Observation> Growth(SsraSettings settings, ITableSource tables, YearSpan span, Action<Finding> report)
    {
        if (tables.Has(Ports.Index) && tables.Has(Ports.Growth))
            throw new InputException(null, "'index' and 'growth' are two forms of one input. Keep one of them in 'needs'.");

        var growth = tables.Has(Ports.Index)
            ? FromIndex(Checked<IndexRow>(tables, Ports.Index, span), settings, report)
            : Checked<GrowthRow>(tables, Ports.Growth, span with { First = span.First + 1 })
                .ToDictionary(row => row.Year, row => new Observation(row.Lambda, row.Se));
        if (growth.Where(year => year.Value.Se < settings.LambdaSeFloor).Select(year => year.Key).Order().ToList() is { Count: > 0 } raised)
            report(Finding.Note("se-floor", $"the standard error of lambda was raised to 'lambda_se_floor', {settings.LambdaSeFloor}, in {Words.List(raised)}."));
        return growth.ToDictionary(year => year.Key, year => year.Value with { Se = Math.Max(year.Value.Se, settings.LambdaSeFloor) });
    }

    public static Dictionary<int, Observation> Mortality(SsraSettings settings, ITableSource tables, YearSpan span)
    {
        if (tables.Has(Ports.Mortality) && settings.MStar is null)
            throw new InputException(Place.InSetting("m_star"), "Z is fitted as F + M*, and M* is not set. Set 'm_star' to the natural mortality of the ages behind Z.");
        return Checked<MortalityRow>(tables, Ports.Mortality, span).ToDictionary(row => row.Year, row => new Observation(row.Z, row.Se));
    }

    private static Dictionary<int, Observation> FromIndex(IReadOnlyList<IndexRow> rows, SsraSettings settings, Action<Finding> report)
    {
        var surveyed = rows.Where(row => row.Value is not null).ToDictionary(row => row.Year);
        var hasCv = surveyed.Values.Any(row => row.Cv is not null);
        if (!hasCv && settings.LambdaSe is null)
            throw new InputException(Place.InTable(Ports.Index), "the index has no CVs. Add a column 'cv', or set the model's 'lambda_se'.");
        if (hasCv && settings.LambdaSe is not null)
            report(Finding.Note("unused-setting", "the index has CVs, which are used in its place.", Place.InSetting("lambda_se")));
        InputException.ThrowIfAny(rows.Index().Where(row => hasCv && row.Item is { Value: not null, Cv: null }).Select(row =>
            new InputProblem(Place.InTable(Ports.Index, row.Index, "cv"), "the cell is empty, though other years have a CV. Fill it in.")));

        var growth = new Dictionary<int, Observation>();
        foreach (var now in surveyed.Values.Where(row => surveyed.ContainsKey(row.Year - 1)))
        {
            var before = surveyed[now.Year - 1];
            var lambda = now.Value!.Value / before.Value!.Value;

            // The delta method, for independent errors in the two years.
            var se = now.Cv is { } cv && before.Cv is { } lastCv ? lambda * Math.Sqrt(cv * cv + lastCv * lastCv) : settings.LambdaSe!.Value;
            growth[now.Year] = new Observation(lambda, se);
        }

        if (growth.Count == 0)
            throw new InputException(Place.InTable(Ports.Index), "no two years of the index follow one another, so it gives no ratio to fit. Add years, or leave it out.");
        if (surveyed.Keys.Order().Skip(1).Where(year => !growth.ContainsKey(year)).ToList() is { Count: > 0 } afterGaps)
            report(Finding.Warning("index-gap", $"the index has a gap before {Words.List(afterGaps)}. The change across a gap is not fitted.", Place.InTable(Ports.Index)));
        return growth;
    }

    private static IReadOnlyList<TRow> Checked<TRow>(ITableSource tables, string port, YearSpan span)
        where TRow : YearRow
    {
        var rows = tables.Rows<TRow>(port);
        var outside = Sequences.Years(rows).Where(year => year.Value < span.First || year.Value > span.Last).Select(year => new InputProblem(
            Place.InTable(port, year.Row, "year"),
            $"{year.Value} is outside the years that the landings let the model predict, {span}. Remove the row, or extend the landings."));
        InputException.ThrowIfAny(Sequences.Repeats(Sequences.Years(rows), port, "year").Concat(outside));
        return rows;
    }
}
