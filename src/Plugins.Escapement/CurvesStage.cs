using System.ComponentModel;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Plugins.Escapement;

internal sealed record CurvesSettings
{
    [Description("How many evenly spaced draws the intervals come from.")]
    [Limits(AtLeast = 10, AtMost = 100_000)]
    public int Draws { get; init; } = 1000;
}

internal sealed class CurvesStage : Stage<CurvesSettings>
{
    public override StageInfo Info { get; } =
        new("escapement.curves", "The fitted run on each day of each year, with 95% intervals.")
        {
            Inputs =
            [
                Port.Model<EscapementModel>("model", "The model that was fitted."),
                Port.Table("draws", "Its draws, from 'mcmc'."),
            ],
            Outputs =
            [
                new(
                    "curves",
                    "By year and day: the expected count beside any that was made, and the fish that have entered so far."
                ),
            ],
        };

    protected override void Run(CurvesSettings settings, IStageContext context)
    {
        var model = context.Model<EscapementModel>("model");
        var draws = new DrawTable(context.Table("draws"), "draws").Rows(
            [.. model.Quantities.Select(quantity => quantity.Name)],
            settings.Draws
        );
        var curves = context.Workers.Map(model.Seasons.Length, season => Curve(model, season, draws));
        context.Write("curves", Table.From(curves.SelectMany(rows => rows)));
        context.Draw(
            new Figure(
                "curves",
                "Each year's counts, and the fitted number of fish to be seen with its 95% band.",
                [.. curves.Select(Year)]
            )
        );
    }

    private static Panel Year(List<CurveRow> days) =>
        new(
            new Axis("Day of the year"),
            new Axis("Count", "fish") { Min = 0 },
            [
                new Line([
                    .. days.Where((_, i) => i % 2 == 0)
                        .Select(row => new Point(row.Day, row.Fitted, row.FittedLower, row.FittedUpper)),
                ])
                {
                    Label = "Fitted",
                },
                new Dots([.. days.Select(row => Point.Of(row.Day, row.Count))]) { Label = "Counted", IsNeutral = true },
            ]
        )
        {
            Title = $"{days[0].Stream} {days[0].Year}".Trim(),
        };

    private static List<CurveRow> Curve(EscapementModel model, int index, double[][] draws)
    {
        var season = model.Seasons[index];
        var curve = model.CreateCurve();
        var days = Enumerable.Range(model.Window[0], model.Window[1] - model.Window[0] + 1).ToArray();
        var counts = Array.ConvertAll(days, _ => new double[draws.Length]);
        var entered = Array.ConvertAll(days, _ => new double[draws.Length]);
        foreach (var (i, draw) in draws.Index())
        {
            var run = model.Layout.Read(draw, index);
            curve.Set(run.Timing, season.Life);
            var sum = 0.0;
            for (var d = 0; d < days.Length; d++)
            {
                counts[d][i] = run.Visible * curve.Alive(days[d]);
                entered[d][i] = sum += run.Escapement * curve.Entering(days[d]);
            }
        }

        var key = season.Series.Key;
        return
        [
            .. days.Select(
                (day, d) =>
                {
                    var count = Band.Of(counts[d]);
                    var total = Band.Of(entered[d]);
                    var seen = season
                        .Series.Surveys.Where(survey => survey.Day == day)
                        .Average(survey => (double?)survey.Count);
                    return new CurveRow(
                        key.Stream,
                        key.Year,
                        day,
                        new DateOnly(key.Year, 1, 1).AddDays(day - 1),
                        seen,
                        count.Median,
                        count.Lower,
                        count.Upper,
                        total.Median,
                        total.Lower,
                        total.Upper
                    );
                }
            ),
        ];
    }

    private sealed record CurveRow(
        string? Stream,
        int Year,
        int Day,
        DateOnly Date,
        double? Count,
        double Fitted,
        double FittedLower,
        double FittedUpper,
        double Entered,
        double EnteredLower,
        double EnteredUpper
    );
}
