using CsCheck;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Plugins.Coho.Kernels;
using Pipeline.Plugins.Coho.Model;

namespace Pipeline.Tests.Plugins.Coho;

/// <summary>Holds each fast form to the plain equations, on random coasts, parameters and data.</summary>
public class KernelTests
{
    private static readonly Gen<Coast> Coasts = Gen.Select(
        Gen.Double[0.1, 3].Array[2, 9],
        Gen.Frequency((6, Gen.Double[0.01, 0.99]), (1, Gen.Const(0.0)), (1, Gen.Const(1.0))),
        Gen.Int[2, 16],
        CoastOf
    );

    private static readonly Gen<CohortParameters> Parameters =
        from survival in Gen.Double[0.5, 10]
        from alpha in LogUniform(0.5, 6)
        from beta in LogUniform(0.5, 6)
        from catchabilities in LogUniform(0.5, 30).Array[2]
        from natural in Gen.OneOf(Gen.Const(0.0), Gen.Double[1, 100])
        from timing in LogUniform(0.5, 200)
        from precision in LogUniform(1e-3, 1e3)
        select new CohortParameters
        {
            SurvivalPercent = survival,
            InitialAlpha = alpha,
            InitialBeta = beta,
            Catchabilities = catchabilities,
            NaturalMortality = natural,
            MoveTiming = timing,
            MovePrecision = precision,
            MoveWeek = 5,
            MoveRate = 0.5,
        };

    private static readonly Gen<Case> Cases =
        from coast in Coasts
        from parameters in Parameters
        from effort in Gen.OneOf(Gen.Const(0.0), Gen.Double[1, 3000]).Array[2 * coast.Weeks * coast.AreaCount]
        from recoveries in Gen.Frequency((5, Gen.Double[0, 40]), (1, Gen.Const(double.NaN))).Array2D[
            coast.Weeks,
            coast.AreaCount
        ]
        select new Case(coast, parameters, new Cohort("one", 50_000, ByFleetWeekAndArea(coast, effort), recoveries));

    [Fact]
    public void The_tabulated_moves_equal_the_double_integral() =>
        Gen.Select(Coasts, Parameters, Gen.Int[0, 1000]).Holds(x => MovesAgree(x.Item1, x.Item2, x.Item3), cases: 150);

    [Fact]
    public void A_reused_season_has_the_bits_of_a_fresh_one() =>
        Gen.Select(Cases, Parameters, Gen.Bool).Holds(x => SeasonsAgree(x.Item1, x.Item2, x.Item3), cases: 60);

    [Fact]
    public void The_vector_filter_equals_the_plain_one() =>
        Gen.Select(Cases, LogUniform(0.1, 10)).Holds(x => FiltersAgree(x.Item1, x.Item2), cases: 100);

    private static void MovesAgree(Coast coast, CohortParameters parameters, int anyNumber)
    {
        var week = 1 + anyNumber % coast.Weeks;
        var plain = new SquareMatrix(coast.AreaCount);
        var fast = new SquareMatrix(coast.AreaCount);

        new BetaMovement(coast).FillMoves(parameters, week, plain);
        new TabulatedMovement(coast).FillMoves(parameters, week, fast);

        for (var from = 0; from < coast.AreaCount; from++)
        {
            Close.Absolute(1, plain.Row(from).ToArray().Sum(), 1e-9);
            for (var to = 0; to < coast.AreaCount; to++)
                Close.Absolute(plain[from, to], fast[from, to], 1e-5, $"from {from} to {to}");
        }
    }

    /// <summary>Changes each parameter of movement alone, so that matrices kept for too long would show.</summary>
    private static void SeasonsAgree(Case given, CohortParameters other, bool isStepwise)
    {
        var coast = given.Coast;
        var model = ModelOf(coast, isStepwise ? new StepwiseMovement(coast) : new TabulatedMovement(coast));
        var first = given.Parameters;
        var sameMoves = other with { MoveTiming = first.MoveTiming, MovePrecision = first.MovePrecision };
        CohortParameters[] steps =
        [
            first,
            sameMoves,
            sameMoves with
            {
                MoveTiming = other.MoveTiming,
            },
            other,
            other with
            {
                MoveWeek = 3,
            },
            other with
            {
                MoveWeek = 3,
                MoveRate = 2,
            },
        ];

        var kernel = new SeasonKernel(model);
        foreach (var parameters in steps)
        {
            var plain = Season.Of(model, parameters, given.Cohort);
            var fast = kernel.Compute(parameters, given.Cohort);
            Assert.Equal(plain.Harvest, fast.Harvest);
            Assert.Equal(plain.Expected, fast.Expected);
        }
    }

    private static void FiltersAgree(Case given, double varianceFloor)
    {
        var model = ModelOf(given.Coast, new TabulatedMovement(given.Coast));
        var season = Season.Of(model, given.Parameters, given.Cohort);

        var plain = new NormalStateSpace(season, varianceFloor).LogLikelihood(given.Cohort);
        var fast = new KalmanKernel(given.Coast.AreaCount, varianceFloor).LogLikelihood(season, given.Cohort);

        Close.Relative(plain, fast, 1e-9);
    }

    private static HarvestAndMigration ModelOf(Coast coast, IMovement movement) =>
        new(coast, new BetaStart(coast), new EffortMortality(coast, perLength: true), movement);

    private static Gen<double> LogUniform(double low, double high) =>
        Gen.Double[Math.Log(low), Math.Log(high)].Select(Math.Exp);

    private static Coast CoastOf(double[] lengths, double natalShare, int weeks)
    {
        var areas = new List<Area>();
        var south = 0.0;
        foreach (var length in lengths)
        {
            areas.Add(new Area($"area {areas.Count}", south, south + length, "us"));
            south += length;
        }

        return new Coast([.. areas], natalShare * south, ["us", "canada"], weeks);
    }

    private static double[,,] ByFleetWeekAndArea(Coast coast, double[] values)
    {
        var effort = coast.NoEffort();
        Buffer.BlockCopy(values, 0, effort, 0, Buffer.ByteLength(values));
        return effort;
    }

    private sealed record Case(Coast Coast, CohortParameters Parameters, Cohort Cohort);
}
