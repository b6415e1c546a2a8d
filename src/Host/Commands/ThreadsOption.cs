using System.CommandLine;
using Pipeline.Engine;

namespace Pipeline.Host.Commands;

internal sealed class ThreadsOption : Option<int?>
{
    private const int Most = 1024;

    public ThreadsOption()
        : base("--threads") =>
        (Description, HelpName) = ("The most threads to use. All cores if not set. Results do not depend on it.", "N");

    public int Count(ParseResult arguments) =>
        (arguments.GetValue(this) ?? Math.Min(Most, Environment.ProcessorCount)) is >= 1 and <= Most and var count
            ? count
            : throw new PipelineException("--threads", $"give a whole number from 1 to {Most}.");
}
