using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Stages.Fitting;

namespace Pipeline.Plugins.Depensation.Stages.Simulation;

/// <summary>A simulated stock as it would be reported.</summary>
/// <param name="QShift">Feedback moves the true S*, at which q is read. This is how much that changes q.</param>
internal sealed record SimulatedStock(Stock Stock, double QShift);

/// <summary>Simulates one real stock again, with its own history of spawners and its own scatter.</summary>
/// <param name="fitted">Its best standard shape.</param>
internal sealed class StockSimulator(Stock real, Curve curve, Shape fitted, Distortions distortions)
{
    /// <summary>Feedback moves spawners at most tenfold, since a depensatory stock could otherwise die out.</summary>
    private static readonly double LargestLogChange = Portable.Log(10);

    public string Name => real.Name;

    public Shape Fitted => fitted;

    public Feedback? Feedback { get; } =
        distortions.Feedback switch
        {
            FeedbackForm.Estimated => Feedback.Estimate(real),
            FeedbackForm.Complete => Feedback.Complete,
            _ => null,
        };

    public static StockSimulator[] AllOf(DepensationModel model, Stock[] stocks, Distortions distortions) =>
        [
            .. stocks.Zip(model.FitStandardShapes(stocks), (stock, shape) =>
                new StockSimulator(stock, model.Curve, shape, distortions)
            ),
        ];

    /// <param name="recruitment">Gives the same errors in recruits, whatever the distortions are.</param>
    /// <param name="reporting">Decides the errors in spawners.</param>
    public SimulatedStock Simulate(Shape truth, RandomStream recruitment, Seed reporting)
    {
        var stock = LognormalErrors.Simulate(real, curve, fitted, truth, recruitment);
        var qShift = 0.0;
        if (Feedback is not null)
        {
            stock = FeedBack(Feedback, stock, truth);
            qShift = QAt(truth, stock.MostSpawners / real.MostSpawners) - QAt(truth, sStar: 1);
        }

        var reported = new SpawnerError(distortions.SpawnerCv).AddTo(stock, reporting.Open());
        return new SimulatedStock(reported, qShift);
    }

    /// <summary>
    /// The real spawners already hold the real good and bad years. Those are taken out and the simulated ones put in,
    /// which leaves the stock's history of fishing as it was.
    /// </summary>
    private Stock FeedBack(Feedback feedback, Stock atRealSpawners, Shape truth)
    {
        var realResiduals = LognormalErrors.Residuals(real, curve, fitted);
        var realLogRStar = LognormalErrors.BestLogRStar(realResiduals);
        var newErrors = LognormalErrors.Residuals(atRealSpawners, curve, truth);

        var pairs = new Pair[real.Pairs.Length];
        var spawnerChanges = new double[pairs.Length];
        var recruitChanges = new double[pairs.Length];
        foreach (var (t, pair) in atRealSpawners.Pairs.Index())
        {
            var response = feedback.Response(real, t, spawnerChanges, recruitChanges);
            spawnerChanges[t] = Math.Clamp(response, -LargestLogChange, LargestLogChange);
            var spawners = pair.Spawners * Portable.Exp(spawnerChanges[t]);

            var alongCurve = LogRecruits(truth, spawners) - LogRecruits(truth, pair.Spawners);
            recruitChanges[t] = alongCurve + newErrors[t] - (realResiduals[t] - realLogRStar);
            pairs[t] = new Pair(pair.Year, spawners, pair.Recruits * Portable.Exp(alongCurve));
        }

        return real.WithPairs(pairs);
    }

    private double LogRecruits(Shape shape, double spawners) => curve.LogRecruits(shape, spawners / real.MostSpawners);

    /// <summary>Equation 6 for one curve, were S* so many times the real stock's.</summary>
    private double QAt(Shape shape, double sStar)
    {
        var logRStar = curve.LogRecruits(shape, sStar);
        var z = Portable.Exp(curve.LogRecruits(shape, sStar / 2) - logRStar);
        var logStandard = curve.LogRecruits(new Shape(z, D: 1), 0.1);
        return Portable.Exp(curve.LogRecruits(shape, sStar / 10) - logRStar - logStandard);
    }
}
