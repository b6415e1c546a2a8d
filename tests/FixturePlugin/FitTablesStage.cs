using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.FixturePlugin;

/// <summary>Offers another sampler's log likelihoods to <c>compare</c>.</summary>
internal sealed class FitTablesStage : Stage<NoSettings>
{
    public override StageInfo Info { get; } =
        new("test.fit", "Passes a fit's tables on.")
        {
            Inputs = [Port.Table("log_likelihood", "By draw.")],
            Outputs = [new("log_likelihood", "By draw."), new("observations", "Made up.")],
        };

    protected override void Run(NoSettings settings, IStageContext context)
    {
        context.Write("log_likelihood", context.Table("log_likelihood"));
        context.Write(
            "observations",
            Table.From(
                new DrawTable(context.Table("log_likelihood"), "log_likelihood").Names.Select(
                    (name, i) => new Row(name, i, i, 0, i * i, -1, 0)
                )
            )
        );
    }

    private sealed record Row(
        string Observation,
        double Value,
        double Response,
        double Fitted,
        double Residual,
        double PlugInLogLikelihood,
        double LogJacobian
    );
}
