using Pipeline.Plugins.Ssra.Dynamics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>Lays landings, the ramp, bounds and observations out by year.</summary>
internal static class HistoryInput
{
    public static FishingYear[] Read(SsraSettings settings, ITableSource tables, Action<Finding> report)
    {
        var rows = tables.Rows<LandingsRow>(Ports.Landings);
        InputException.ThrowIfAny(Problems(rows, settings));

        foreach (
            var column in tables
                .Table(Ports.Landings)
                .Columns.Where(column =>
                    column.Name != "discards" && column.Name.Contains("discard", StringComparison.Ordinal)
                )
        )
        {
            report(
                Finding.Warning(
                    "unused-discards",
                    "this column is not used. If it holds dead fish that the landings leave out, rename it to 'discards'. If not, leave it out with the ingest setting 'select'.",
                    Place.InTable(Ports.Landings, null, column.Name)
                )
            );
        }

        var recorded = rows.ToDictionary(row => row.Year, row => row.Landings + row.Discards);
        var firstRecorded = recorded.Keys.Min();
        var span = new YearSpan(settings.RampFrom + 1 ?? firstRecorded, recorded.Keys.Max());
        if (tables.Has(Ports.Mortality) && settings.MStar is null)
            throw new InputException(
                Place.InSetting("m_star"),
                "Z is fitted as F + M*, and M* is not set. Set 'm_star' to the natural mortality of the ages behind Z."
            );

        var mortality = span.Rows<MortalityRow>(tables, Ports.Mortality)
            .ToDictionary(row => row.Year, row => new Observation(row.Z, row.Se));
        if (!tables.Has(Ports.Index) && !tables.Has(Ports.Growth) && mortality.Count == 0)
        {
            report(
                Finding.Warning(
                    "no-observations",
                    "the model has no index, growth or mortality to fit, so its estimates rest on the priors and on the stock having borne its landings."
                )
            );
        }

        foreach (
            var (i, _) in settings
                .FBounds.Index()
                .Where(period => period.Item.To < span.First || period.Item.From > span.Last)
        )
            report(
                Finding.Warning(
                    "unused-bounds",
                    $"this period lies outside the model's years, {span}, and bounds nothing.",
                    Place.InSetting($"f_bounds.{i + 1}")
                )
            );

        return
        [
            .. Enumerable
                .Range(span.First, span.Last - span.First + 1)
                .Select(year =>
                {
                    var bounds = settings.FBounds.FirstOrDefault(period => period.Covers(year));
                    return new FishingYear
                    {
                        Year = year,
                        Landings =
                            year >= firstRecorded
                                ? recorded[year]
                                : recorded[firstRecorded] * (year - span.First + 1) / (firstRecorded - span.First + 1),
                        HasDeviation = year > firstRecorded,
                        LowestF = bounds?.Min ?? 0,
                        HighestF = bounds?.Max ?? settings.MaxF,
                        Mortality = mortality.TryGetValue(year, out var z) ? z : null,
                    };
                }),
        ];
    }

    private static IEnumerable<InputProblem> Problems(IReadOnlyList<LandingsRow> rows, SsraSettings settings)
    {
        if (rows.Count == 0)
            return [new(Place.InTable(Ports.Landings), "there are no landings. Give a row for every year.")];

        var years = Sequences.Years(rows).ToList();
        var problems = Sequences
            .Repeats(years, Ports.Landings, "year")
            .Concat(
                Sequences.Gaps(
                    years,
                    Ports.Landings,
                    "year",
                    "Give a row for every year, with 0 if nothing was landed."
                )
            )
            .ToList();
        var first = years.Min(year => year.Value);
        if (settings.RampFrom >= first)
            problems.Add(
                new(
                    Place.InSetting("ramp_from"),
                    $"{settings.RampFrom} is not before the first landings, in {first}. Set it earlier, or remove it."
                )
            );
        return problems;
    }
}

internal readonly record struct YearSpan(int First, int Last)
{
    /// <summary>A table's rows, if each year lies in the span and is given once for each series.</summary>
    public IReadOnlyList<TRow> Rows<TRow>(ITableSource tables, string port, Func<TRow, string>? series = null)
        where TRow : YearRow
    {
        var (rows, span) = (tables.Rows<TRow>(port), this);
        var outside = Sequences
            .Years(rows)
            .Where(year => year.Value < span.First || year.Value > span.Last)
            .Select(year => new InputProblem(
                Place.InTable(port, year.Row, "year"),
                $"{year.Value} is outside the years that the landings let the model predict, {span}. Remove the row, or extend the landings."
            ));
        InputException.ThrowIfAny(
            Sequences
                .Years(rows)
                .GroupBy(year => series?.Invoke(rows[year.Row]))
                .SelectMany(years => Sequences.Repeats(years, port, "year"))
                .Concat(outside)
        );
        return rows;
    }

    public override string ToString() => $"{First} to {Last}";
}
