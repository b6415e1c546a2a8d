using Pipeline.Engine.Manifests;
using Pipeline.Sdk.Stages;

namespace Pipeline.Engine.Planning;

/// <summary>A stage that pipelines can use, with the code that it comes from.</summary>
internal sealed record StageKind(Stage Stage, CodeRecord Code)
{
    public StageInfo Info => Stage.Info;
}

/// <summary>All stages that the plugins registered.</summary>
internal sealed class StageCatalog
{
    private readonly Dictionary<string, StageKind> kinds = [];

    public StageCatalog(IEnumerable<StageKind> stages)
    {
        foreach (var kind in stages)
        {
            if (!kinds.TryAdd(kind.Info.Name, kind))
            {
                throw new PipelineException(
                    kind.Code.Name,
                    $"its stage '{kind.Info.Name}' has the name of one in {kinds[kind.Info.Name].Code.Name}. Remove one of the plugins, or rename the stage."
                );
            }
        }
    }

    /// <summary>The general stages first, then each plugin's.</summary>
    public IEnumerable<StageKind> All =>
        kinds
            .Values.OrderBy(kind => kind.Info.Name.Contains('.', StringComparison.Ordinal))
            .ThenBy(kind => kind.Info.Name, StringComparer.Ordinal);

    public StageKind? Find(string name) => kinds.GetValueOrDefault(name);
}
