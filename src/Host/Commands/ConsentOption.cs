using System.CommandLine;
using Pipeline.Engine.External;

namespace Pipeline.Host.Commands;

/// <summary>The flag by which the user lets a pipeline run scripts, and reach web servers and databases.</summary>
internal sealed class ConsentOption : Option<bool>
{
    /// <param name="description">What it allows in this command.</param>
    public ConsentOption(string description)
        : base(Consent.Flag) => Description = description;

    public bool IsGiven(ParseResult arguments) => arguments.GetValue(this);
}
