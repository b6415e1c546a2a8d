using System.CommandLine;
using Pipeline.Engine;

namespace Pipeline.Host.Commands;

/// <summary>The option <c>--threads</c>, which every command that runs stages has.</summary>
internal sealed class ThreadsOption : Option<int?>
{
    private const int MostThreads = 1024;

    public ThreadsOption()
        : base("--threads")
    {
        Description = "The most threads to use. All cores if not set. Results do not depend on it.";
        HelpName = "N";
    }

    public int Count(ParseResult arguments)
    {
        var count = arguments.GetValue(this) ?? Math.Min(MostThreads, Environment.ProcessorCount);
        if (count is < 1 or > MostThreads)
            throw new PipelineException("--threads", $"give a whole number from 1 to {MostThreads}.");
        return count;
    }
}
