using Pipeline.Engine.Yaml;

namespace Pipeline.Engine.Planning;

/// <summary>Gathers a pipeline's problems, so that all are reported at once and in the order of the file.</summary>
internal sealed class ProblemList
{
    private readonly List<(Position At, string Message)> problems = [];
    private readonly List<Problem> inData = [];

    public int Count => problems.Count + inData.Count;

    public void Add(Position at, string message) => problems.Add((at, message));

    public void Add(IEnumerable<Problem> found) => inData.AddRange(found);

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw new PipelineException([
                .. problems
                    .Distinct()
                    .OrderBy(problem => (problem.At.Source.IsArgument, problem.At.Line, problem.At.Column))
                    .Select(problem => new Problem(problem.At.ToString(), problem.Message)),
                .. inData,
            ]);
        }
    }
}
