using Pipeline.Sdk.Differentiable;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Stages.Laplace;
using static Pipeline.Numerics.Differentiation.Real;
using static Pipeline.Sdk.Differentiable.Distribution;
using static Pipeline.Tests.Stages.Laplace.ModelParts;

namespace Pipeline.Tests.Stages.Laplace;

/// <summary>The draws from the normal approximation, and its stored table.</summary>
public class ApproximationTests
{
    [Fact]
    public void Draws_with_a_quantity_that_is_not_finite_are_replaced_and_reported()
    {
        var fit = new Fitted(Define, draws: 200);

        Assert.Equal(200, fit.Draws("root").Count(double.IsFinite));
        Assert.Equal(Severity.Warning, fit.Finding("draws-dropped").Severity);
        Assert.Contains("never", fit.Finding("undefined-quantity").Message);
        Assert.Null(fit["never"].Cell("estimate"));

        static void Define(ModelBuilder model)
        {
            var mean = model.Parameter("mean", Flat);
            model.Observe("y", 1, Normal(mean, 1));
            model.Report("root", Sqrt(mean));
            model.Report("never", Log(mean - 100));
        }
    }

    [Fact]
    public void The_approximation_is_read_back_only_for_its_own_model()
    {
        var fit = new Fitted(model => Zigzag(model, processSd: 0.3));
        var tables = new TableSet { ["start"] = fit.Context.Written.Table("approximation") };

        var approximation = NormalApproximation.Read(tables, "start", fit.Model.Definition);
        var inverse = new double[approximation.Mode.Length];
        inverse[1] = 1;
        approximation.Precision.Solve(inverse);
        Assert.Equal(fit["x[0]"]["estimate"], approximation.Mode[1]);
        Close.Relative(fit["x[0]"]["sd"], Math.Sqrt(inverse[1]), 1e-9);

        var other = new InlineModel(model => model.Parameter("a", Normal(0, 1)));
        Assert.Throws<InputException>(() => NormalApproximation.Read(tables, "start", other.Definition));
    }
}
