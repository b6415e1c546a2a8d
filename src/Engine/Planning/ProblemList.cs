using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>Gathers a pipeline's problems, so that all of them are reported at once.</summary>
internal sealed class ProblemList
{
    private readonly List<YamlProblem> inYaml = [];
    private readonly List<Problem> inData = [];

    public int Count => inYaml.Count + inData.Count;

    /// <summary>Adds a problem in the pipeline file or in an argument.</summary>
    public void Add(Position at, string message) => inYaml.Add(new YamlProblem(at, message));

    /// <summary>Adds a problem for each key of a map that is not among the known ones.</summary>
    /// <param name="owner">Whose keys they are, such as "stage 'filter'".</param>
    public void AddUnknownKeys(YamlMap map, IReadOnlyList<string> known, string owner)
    {
        foreach (var entry in map.Entries.Where(entry => !known.Contains(entry.Name)))
            Add(entry.Key.At, $"{owner} has no key {Words.Quote(entry.Name)}. {Words.Suggest(entry.Name, known)}");
    }

    /// <summary>Adds the problems that a stage found in its data.</summary>
    public void AddFromData(IEnumerable<Problem> found) => inData.AddRange(found);

    /// <summary>Throws the file's problems in the order of its lines, then the arguments', then the data's.</summary>
    public void ThrowIfAny()
    {
        if (Count == 0)
            return;

        // A stage's settings are checked for each of its instances, so one problem may have been found many times.
        var ordered = inYaml
            .Distinct()
            .OrderBy(problem => problem.At.Source.IsArgument)
            .ThenBy(problem => problem.At.Line)
            .ThenBy(problem => problem.At.Column)
            .Select(problem => new Problem(problem.At.ToString(), problem.Message));
        throw new PipelineException([.. ordered, .. inData]);
    }

    /// <summary>A problem whose position is kept as numbers, so that it can be sorted.</summary>
    private sealed record YamlProblem(Position At, string Message);
}
