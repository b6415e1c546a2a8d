using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Dynamics;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement;

/// <summary>One year fitted alone, with stream life and observer efficiency at their stated values.</summary>
internal abstract class SeparateYear(Season season, EscapementSettings settings) : IGroup
{
    public string Label => season.Label;

    public int ObservationCount => season.Counts.Length;

    public string? Obstacle => season.Peak > 0 ? null : "no fish were counted";

    public virtual IReadOnlyList<FreeParameter> Parameters =>
        field ??= [
            new(DrawLayout.Escapement, Peaks(1e-3), Peaks(settings.MaxPeaks), Peaks(2)) { IsLog = true, Spread = 0.7 },
            new(DrawLayout.ArrivalMean, settings.EarliestMean, settings.LatestMean, season.LikelyMean) { Spread = 10 },
            new(DrawLayout.ArrivalSd, 1, EscapementSettings.WidestSd, 12) { IsLog = true, Spread = 0.7 },
        ];

    protected Season Season => season;

    protected CountErrors Errors { get; } = CountErrors.Of(settings);

    public static SeparateYear Of(Season season, EscapementSettings settings) =>
        settings.Errors == ErrorFamily.Normal ? new BySquares(season, settings) : new ByLikelihood(season, settings);

    /// <summary>The expected counts, untransformed.</summary>
    protected Predictor CreateCounter()
    {
        var curve = new RunCurve(settings.Window, season.Life.Decline);
        return (values, counts) =>
        {
            curve.Set(new Timing(values[1], Portable.Log(values[2])), season.Life);
            for (var i = 0; i < counts.Length; i++)
                counts[i] = values[0] * season.Efficiency * curve.Alive(season.Days[i]);
        };
    }

    private double Peaks(double times) => times * season.Peak / season.Efficiency;

    private sealed class BySquares(Season season, EscapementSettings settings)
        : SeparateYear(season, settings),
            ILeastSquaresGroup
    {
        public IReadOnlyList<double> Responses => [.. Season.Counts.Select(count => Errors.Response(count, Season))];

        public Predictor CreatePredictor()
        {
            var count = CreateCounter();
            return (values, expected) =>
            {
                count(values, expected);
                foreach (ref var value in expected)
                    value = Errors.Response(value, Season);
            };
        }
    }

    private sealed class ByLikelihood(Season season, EscapementSettings settings)
        : SeparateYear(season, settings),
            ILikelihoodGroup
    {
        public override IReadOnlyList<FreeParameter> Parameters =>
            field ??= [.. base.Parameters, new(new("size") { IsMain = false }, 0.1, 1000, 5) { IsLog = true }];

        public Func<double[], double> CreateLogLikelihood()
        {
            var count = CreateCounter();
            var expected = new double[ObservationCount];
            return values =>
            {
                count(values, expected);
                return Errors.Kernel(Season, expected, 1, values[3]) + Errors.Constant(Season, values[3]);
            };
        }
    }
}
