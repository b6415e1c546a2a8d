using Pipeline.Engine.Storage;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Manifests;

/// <summary>What JSON's types cannot say of a manifest. One from elsewhere may be sealed and still be nonsense.</summary>
internal static class ManifestShape
{
    /// <summary>Null if all is well.</summary>
    public static string? Fault(Manifest manifest)
    {
        if (
            HasNull(
                manifest.Stages,
                manifest.Inputs,
                manifest.Plugins,
                manifest.Pipeline.Report,
                manifest.Pipeline.Overrides
            )
            || manifest.Plugins.Append(manifest.Program).Any(code => HasNull(code.Assemblies))
            || manifest.Stages.Any(stage =>
                HasNull(
                    stage.Artifacts,
                    stage.Figures,
                    stage.Findings,
                    stage.Errors,
                    stage.Needs.Values,
                    stage.Labels.Values,
                    stage.ForEach,
                    stage.Conclusion?.Estimates ?? [],
                    stage.Conclusion?.Statements ?? []
                )
            )
        )
        {
            return "a list has an empty place";
        }

        if (StoredNames.Fault(manifest.RunId) is not null)
            return "its run_id cannot name a folder";
        if (!manifest.Objects.All(Hashes.IsHash))
            return "a hash is not 64 hexadecimal digits";

        var earlier = new HashSet<string>();
        return
            manifest.Stages.FirstOrDefault(stage =>
                !stage
                    .Needs.Values.SelectMany(needs => needs)
                    .All(need => need is not null && earlier.Contains(Lineage.Split(need).Id)) || !earlier.Add(stage.Id)
            )
                is { } odd
            ? $"stage {Words.Quote(odd.Id)} is repeated, or needs one that does not come before it"
            : null;
    }

    private static bool HasNull(params IEnumerable<object?>[] lists) => lists.Any(list => list.Contains(null));
}
