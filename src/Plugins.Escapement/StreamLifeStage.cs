using System.ComponentModel;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Optimisation;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement;

internal sealed record LifeRow
{
    [Description("The day on which the fish entered.")]
    public required DateOnly Date { get; init; }

    [Description("The days that it then lived in the stream.")]
    [Limits(AtLeast = 0, AtMost = 365)]
    public required double Life { get; init; }

    [Description(
        "The mean day of entry of its whole run, as from a weir. If absent, the mean of its stream's and year's dates."
    )]
    public DateOnly? MeanDate { get; init; }

    [Description("The stream's name.")]
    public string? Stream { get; init; }

    [Description("The year in which the run began. If absent, the date's.")]
    public int? Year { get; init; }
}

internal sealed class StreamLifeStage : Stage<NoSettings>
{
    private const string Lives = "lives";
    private const double Steepest = EscapementSettings.SteepestDecline;

    public override StageInfo Info { get; } =
        new("escapement.stream-life", "Fits life = phi1 exp(-phi2 (entry day - mean entry day)) by least squares.")
        {
            Inputs = [Port.Table<LifeRow>(Lives, "A row for each tagged fish, or each day's mean.")],
            Outputs =
            [
                new("estimates", "phi1 and phi2 with standard errors and 95% intervals."),
                new("fitted", "Each observation with its centred day and fitted life."),
            ],
            IsQuick = true,
        };

    protected override void Run(NoSettings settings, IStageContext context)
    {
        var rows = context.Rows<LifeRow>(Lives);
        var offsets = Offsets(rows, context.Report);
        if (rows.Count < 3 || offsets.Distinct().Count() < 2 || rows.All(row => row.Life == 0))
            throw new InputException(
                Place.InTable(Lives),
                "phi1 and phi2 need at least three lives, from two or more days of entry. For a constant life, set the model's 'phi1' and 'phi2: 0'."
            );

        var solver = new LeastSquares(
            (phi, residuals) =>
            {
                for (var i = 0; i < residuals.Length; i++)
                    residuals[i] = rows[i].Life - Life(phi, offsets[i]);
            },
            rows.Count,
            new Box([0, -Steepest], [1e4, Steepest])
        );
        var fit = solver.Minimise([rows.Average(row => row.Life), 0]);
        if (
            !fit.Converged
            || Math.Abs(fit.Point[1]) == Steepest
            || Cholesky.Of(solver.CrossProducts(fit.Point))?.Inverse() is not { } inverse
        )
            throw new InputException(
                Place.InTable(Lives),
                $"these lives fit no curve that changes by under {Words.Percent(Steepest)} a day. Check the dates and the lives' unit."
            );

        var freedom = rows.Count - 2;
        var reach = Math.Sqrt(FisherF.Quantile(0.95, 1, freedom));
        Estimate[] estimates = [Row(0, "phi1", "days"), Row(1, "phi2", "1/day")];
        context.Write("estimates", Table.From(estimates));
        context.Write(
            "fitted",
            Table.From(
                rows.Select(
                    (row, i) => new FittedRow(row.Stream, row.Date, offsets[i], row.Life, Life(fit.Point, offsets[i]))
                )
            )
        );
        context.Conclude([], estimates);

        Estimate Row(int i, string name, string unit)
        {
            var se = Math.Sqrt(inverse[i, i] * fit.Cost / freedom);
            return new Estimate
            {
                Parameter = name,
                Unit = unit,
                Value = fit.Point[i],
                Sd = se,
                Lower = fit.Point[i] - reach * se,
                Upper = fit.Point[i] + reach * se,
            };
        }
    }

    private static double Life(ReadOnlySpan<double> phi, double offset) => phi[0] * Portable.Exp(-phi[1] * offset);

    private static double[] Offsets(IReadOnlyList<LifeRow> rows, Action<Finding> report)
    {
        if (rows.Any(row => row.MeanDate is null))
            report(
                Finding.Note(
                    "centred-on-tags",
                    "with no 'mean_date', entry is centred on the observed fish. phi1 is biased if they are earlier or later than the run.",
                    Place.InTable(Lives)
                )
            );

        var means = rows.GroupBy(Run).ToDictionary(run => run.Key, run => run.Average(row => row.Date.DayNumber));
        double[] offsets = [.. rows.Select(row => row.Date.DayNumber - (row.MeanDate?.DayNumber ?? means[Run(row)]))];
        InputException.ThrowIfAny(
            offsets
                .Index()
                .Where(offset => Math.Abs(offset.Item) > 150)
                .Select(offset => new InputProblem(
                    Place.InTable(Lives, offset.Index, "date"),
                    $"this is {Math.Abs(offset.Item):0} days from its run's mean. Correct the date, 'mean_date' or 'year'."
                ))
        );
        return offsets;

        static (string?, int) Run(LifeRow row) => (row.Stream, row.Year ?? row.Date.Year);
    }

    private sealed record FittedRow(string? Stream, DateOnly Date, double DaysFromMean, double Life, double Fitted);
}
