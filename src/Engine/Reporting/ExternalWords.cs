using Pipeline.Engine.Manifests;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>What the report and the terminal say of users' scripts.</summary>
internal static class ExternalWords
{
    /// <summary>Null if the run has no script.</summary>
    public static string? OutsidePromise(Manifest manifest)
    {
        var scripted = manifest.Stages.Where(stage => stage.Script is not null);
        var names = scripted.Select(stage => $"'{stage.Name}'").Distinct().ToList();
        if (names.Count == 0)
            return null;

        var subject = names.Count == 1 ? $"Stage {names[0]} runs a script" : $"Stages {Words.List(names)} run scripts";
        return $"{subject}. A script is outside Pipeline's promise of the same bits on every machine, "
            + "and so is whatever is made from it. 'pipeline reproduce' says whether it comes out the same.";
    }
}
