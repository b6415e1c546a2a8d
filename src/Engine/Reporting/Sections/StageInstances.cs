using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.Reporting.Sections;

/// <summary>A stage of the pipeline file, with the instances that its matrix and groups made of it.</summary>
/// <param name="IsReported">Whether its estimates are the run's answer.</param>
internal sealed record StageInstances(string Name, IReadOnlyList<StageRecord> Instances, bool IsReported)
{
    /// <summary>When more instances than this have something to show, each is folded away.</summary>
    public const int MostOpen = 4;

    public string Uses => Instances[0].Uses;

    /// <summary>In the manifest's order, in which each stage comes after all that it needs.</summary>
    public static List<StageInstances> Of(Manifest manifest)
    {
        var reported = manifest.Reported.Select(stage => stage.Name).ToHashSet();
        return manifest
            .Stages.GroupBy(stage => stage.Name)
            .Select(named => new StageInstances(named.Key, named.ToList(), reported.Contains(named.Key)))
            .ToList();
    }

    public static List<StageInstances> ReportedFirst(IReadOnlyList<StageInstances> stages) =>
        [.. stages.Where(stage => stage.IsReported), .. stages.Where(stage => !stage.IsReported)];
}
