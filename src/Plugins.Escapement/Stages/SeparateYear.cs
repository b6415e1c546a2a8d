using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Kernels;
using Pipeline.Plugins.Escapement.Model;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Stages;

/// <summary>
/// One year as <c>mle</c> sees it: fitted alone, with stream life and observer efficiency at their stated values
/// (Su et al. 2001, "Separate estimation for each year").
/// </summary>
internal abstract class SeparateYear(Season season, EscapementSettings settings) : IGroup
{
    // Where each parameter is among the values that 'mle' tries. This is the order of Parameters.
    private const int EscapementAt = 0;
    private const int MeanDayAt = 1;
    private const int SdAt = 2;
    private const int SizeAt = 3;

    public string Label => season.Label;

    public int ObservationCount => season.Counts.Length;

    public string? Obstacle => season.Series.SawFish ? null : "no fish were counted";

    public virtual IReadOnlyList<FreeParameter> Parameters => field ??= RunParameters();

    protected Season Season => season;

    protected CountErrors Errors { get; } = settings.CreateErrors();

    public static SeparateYear Of(Season season, EscapementSettings settings) =>
        settings.Errors == ErrorFamily.Normal ? new BySquares(season, settings) : new ByLikelihood(season, settings);

    protected RunCurve CreateCurve() => new(settings.EntryWindow, season.Life.Phi2);

    /// <summary>Writes the counts that these values predict, untransformed.</summary>
    protected void PredictCounts(RunCurve curve, ReadOnlySpan<double> values, Span<double> counts)
    {
        var timing = new Timing(values[MeanDayAt], Portable.Log(values[SdAt]));
        var run = new YearParameters(timing, values[EscapementAt], season.Efficiency.Stated);
        curve.Set(run.Timing, season.Life);
        for (var i = 0; i < counts.Length; i++)
            counts[i] = run.Visible * curve.ShareAlive(season.Days[i]);
    }

    /// <summary>The search starts at a typical run: twice the peak count, with an sd of 12 days.</summary>
    private FreeParameter[] RunParameters()
    {
        var bounds = settings.TimingBounds;
        var fewest = EscapementOf(peaks: 1e-3);
        var most = EscapementOf(peaks: settings.MaxPeaks);
        return
        [
            new(Reported.Escapement, fewest, most, Start: EscapementOf(peaks: 2)) { IsLog = true, Spread = 0.7 },
            new(Reported.ArrivalMean, bounds.EarliestMeanDay, bounds.LatestMeanDay, Start: season.LikelyMeanDay)
            {
                Spread = 10,
            },
            new(Reported.ArrivalSd, TimingBounds.NarrowestSd, TimingBounds.WidestSd, Start: 12)
            {
                IsLog = true,
                Spread = 0.7,
            },
        ];
    }

    /// <summary>The escapement whose visible part is this many times the peak count.</summary>
    private double EscapementOf(double peaks) => peaks * season.PeakCount / season.Efficiency.Stated;

    /// <summary>A year with normal errors, fitted by least squares on the transformed counts (equation 7).</summary>
    private sealed class BySquares(Season season, EscapementSettings settings)
        : SeparateYear(season, settings),
            ILeastSquaresGroup
    {
        public IReadOnlyList<double> Responses =>
            Array.ConvertAll(Season.Counts, count => Errors.Transform(count, Season.PeakCount));

        public Predictor CreatePredictor()
        {
            var curve = CreateCurve();
            return Predict;

            void Predict(ReadOnlySpan<double> values, Span<double> expected)
            {
                PredictCounts(curve, values, expected);
                for (var i = 0; i < expected.Length; i++)
                    expected[i] = Errors.Transform(expected[i], Season.PeakCount);
            }
        }
    }

    /// <summary>A year with negative binomial errors, whose size is a fourth parameter.</summary>
    private sealed class ByLikelihood(Season season, EscapementSettings settings)
        : SeparateYear(season, settings),
            ILikelihoodGroup
    {
        public override IReadOnlyList<FreeParameter> Parameters => field ??= [.. base.Parameters, Size()];

        public Func<double[], double> CreateLogLikelihood()
        {
            var curve = CreateCurve();
            var expected = new double[ObservationCount];
            return LogLikelihood;

            double LogLikelihood(double[] values)
            {
                PredictCounts(curve, values, expected);

                // The expected counts already hold the escapement, so they need no further factor.
                return Errors.LogLikelihood(Season, expected, visible: 1, dispersion: values[SizeAt]);
            }
        }

        /// <summary>Its bounds are those of its default prior.</summary>
        private FreeParameter Size()
        {
            var size = new Quantity(Errors.DispersionName) { IsMain = false };
            return new FreeParameter(size, Lower: 0.1, Upper: 1000, Start: 5) { IsLog = true };
        }
    }
}
