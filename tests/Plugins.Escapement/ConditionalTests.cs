using CsCheck;
using MathNet.Numerics.Distributions;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Tests.Plugins.Escapement;

/// <summary>
/// When one unknown changes, its full conditional must change by the same factor as the joint posterior.
/// </summary>
public class ConditionalTests
{
    private const int Year = 1;

    private static readonly Gen<State> States = Gen.Select(SmallStream.Shared, SmallStream.Runs, (shared, runs) =>
        new State(shared, runs)
    );

    [Fact]
    public void Equation_13_is_that_of_mu_m() =>
        Check(
            (state, other) => state with { Shared = state.Shared with { MuM = other.Shared.MuM } },
            (given, state) => given.MuM().LogDensity(state.Shared.MuM)
        );

    [Fact]
    public void Equation_14_is_that_of_tau2_m() =>
        Check(
            (state, other) => state with { Shared = state.Shared with { Tau2M = other.Shared.Tau2M } },
            (given, state) => LogDensity(given.Tau2M(), state.Shared.Tau2M)
        );

    [Fact]
    public void Equation_15_is_that_of_mu_s() =>
        Check(
            (state, other) => state with { Shared = state.Shared with { MuS = other.Shared.MuS } },
            (given, state) => given.MuS().LogDensity(state.Shared.MuS)
        );

    [Fact]
    public void Equation_16_is_that_of_tau2_s() =>
        Check(
            (state, other) => state with { Shared = state.Shared with { Tau2S = other.Shared.Tau2S } },
            (given, state) => LogDensity(given.Tau2S(), state.Shared.Tau2S)
        );

    [Fact]
    public void Equation_17_is_that_of_sigma2() =>
        Check(
            (state, other) => state with { Shared = state.Shared with { Dispersion = other.Shared.Dispersion } },
            (given, state) => LogDensity(given.Sigma2(), state.Shared.Dispersion)
        );

    [Fact]
    public void Equation_18_is_that_of_a_years_escapement() =>
        Check(
            (state, other) => state.With(state.Run with { Escapement = other.Run.Escapement }),
            (given, state) => given.Escapement(Year).LogDensity(state.Run.Visible)
        );

    [Fact]
    public void Equation_19_is_that_of_a_years_mean_day() =>
        Check(
            (state, other) => state.With(WithMeanDay(state.Run, other.Run.Timing.MeanDay)),
            (given, _) => given.LogDensityOfMeanDay(Year)
        );

    [Fact]
    public void Equation_20_is_that_of_a_years_log_sd() =>
        Check(
            (state, other) => state.With(WithLogSd(state.Run, other.Run.Timing.LogSd)),
            (given, _) => given.LogDensityOfLogSd(Year)
        );

    [Fact]
    public void Equation_21_is_that_of_the_common_log_sd() =>
        Check(
            (state, other) => state.WithCommonLogSd(other.Shared.MuS),
            (given, _) => given.LogDensityOfCommonLogSd(),
            Structure.CommonSd
        );

    [Fact]
    public void Equation_22_is_that_of_the_common_mean_day() =>
        Check(
            (state, other) => state.WithCommonMeanDay(other.Shared.MuM),
            (given, _) => given.LogDensityOfCommonMeanDay(),
            Structure.CommonMean
        );

    /// <param name="replace">Gives the first state, with one unknown taken from the second.</param>
    private static void Check(
        Func<State, State, State> replace,
        Func<FullConditionals, State, double> logConditional,
        Structure structure = Structure.BothVary
    )
    {
        var posterior = SmallStream.Posterior(SmallStream.Settings("scale") with { Structure = structure });
        Gen.Select(States, States)
            .Holds(
                x =>
                {
                    var (first, second) = x;
                    Close.Absolute(Gap(replace(first, first)), Gap(replace(first, second)), 1e-8);
                },
                cases: 40
            );

        double Gap(State state) =>
            posterior.LogDensity(state.Shared, state.Runs)
            - logConditional(new FullConditionals(posterior, state.Shared, state.Runs), state);
    }

    private static double LogDensity(InverseGammaDistribution distribution, double value) =>
        Gamma.PDFLn(distribution.Shape, distribution.Scale, 1 / value) - 2 * Math.Log(value);

    private static YearParameters WithMeanDay(YearParameters run, double meanDay) =>
        run with
        {
            Timing = run.Timing with { MeanDay = meanDay },
        };

    private static YearParameters WithLogSd(YearParameters run, double logSd) =>
        run with
        {
            Timing = run.Timing with { LogSd = logSd },
        };

    private sealed record State(SharedParameters Shared, YearParameters[] Runs)
    {
        public YearParameters Run => Runs[Year];

        public State With(YearParameters run) => new(Shared, [.. Runs[..Year], run, .. Runs[(Year + 1)..]]);

        public State WithCommonLogSd(double logSd) =>
            new(Shared with { MuS = logSd }, Array.ConvertAll(Runs, run => WithLogSd(run, logSd)));

        public State WithCommonMeanDay(double meanDay) =>
            new(Shared with { MuM = meanDay }, Array.ConvertAll(Runs, run => WithMeanDay(run, meanDay)));
    }
}
