using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Plugins.Coho.Model;

namespace Pipeline.Tests.Plugins.Coho;

/// <summary>Holds the plain equations, with no kernel, to the reference values for the shipped data.</summary>
public class ModelReferenceTests
{
    private readonly Coast coast = ReadCoast();

    [Fact]
    public void The_double_integral_gives_the_reference_moves()
    {
        var parameters = new CohortParameters { MoveTiming = 31.95, MovePrecision = 1.95 };
        var moves = new SquareMatrix(coast.AreaCount);

        foreach (var week in Repository.Reference("coho_movement").Rows().GroupBy(row => (int)row["week"]))
        {
            new BetaMovement(coast).FillMoves(parameters, week.Key, moves);
            foreach (var row in week)
                Close.Absolute(row["probability"], moves[AreaOf(row.Text("from")), AreaOf(row.Text("to"))], 1e-4);
        }
    }

    [Fact]
    public void The_plain_filter_gives_the_reference_likelihoods()
    {
        var mortality = new EffortMortality(coast, perLength: true);
        var model = new HarvestAndMigration(coast, new BetaStart(coast), mortality, new BetaMovement(coast));

        foreach (var row in Repository.Reference("coho_log_likelihood").Rows())
        {
            var cohort = ReadCohort(row.Text("cohort"));
            var season = Season.Of(model, ParametersOf(row), cohort);
            var found = new NormalStateSpace(season, varianceFloor: 1).LogLikelihood(cohort);
            Close.Absolute(row["log_likelihood"], found, 0.01, cohort.Label);
        }
    }

    private static CohortParameters ParametersOf(Row row) =>
        new()
        {
            SurvivalPercent = row["survival"],
            InitialAlpha = row["initial_alpha"],
            InitialBeta = 2,
            Catchabilities = [row["q_us"], row["q_canada"]],
            MoveTiming = row["move_timing"],
            MovePrecision = row["move_precision"],
        };

    private static IEnumerable<Row> Shipped(string table) =>
        Repository.Csv(Repository.File($"pipelines/data/coho-simulated/{table}.csv")).Rows();

    private static Coast ReadCoast()
    {
        var areas = Shipped("areas")
            .Select(row => new Area(row.Text("area"), row["south"], row["north"], row.Text("fleet")));
        return new Coast([.. areas], NatalPoint: 47, ["us", "canada"], Weeks: 16);
    }

    private Cohort ReadCohort(string label)
    {
        var effort = coast.NoEffort();
        foreach (var row in Own("effort"))
        {
            var area = AreaOf(row.Text("area"));
            var fleet = Array.IndexOf(coast.Fleets, coast.Areas[area].Fleet);
            effort[fleet, (int)row["week"] - 1, area] = row["effort"];
        }

        var recoveries = new double[coast.Weeks, coast.AreaCount];
        foreach (var row in Own("recoveries"))
            recoveries[(int)row["week"] - 1, AreaOf(row.Text("area"))] = row["recoveries"];
        return new Cohort(label, Own("releases").Single()["released"], effort, recoveries);

        IEnumerable<Row> Own(string table) => Shipped(table).Where(row => row.Text("cohort") == label);
    }

    private int AreaOf(string name) => Array.FindIndex(coast.Areas, area => area.Name == name);
}
