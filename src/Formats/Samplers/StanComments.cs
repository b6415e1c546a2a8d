using System.Globalization;

namespace Pipeline.Formats.Samplers;

/// <summary>
/// What the comments of a Stan CSV file say of the run, in lines such as <c># thin = 1 (Default)</c>. The CmdStan
/// User's Guide describes them under "Stan CSV File Format".
/// </summary>
internal sealed class StanComments
{
    private readonly Dictionary<string, string> arguments = [];

    public StanComments(IEnumerable<TextLine> comments)
    {
        foreach (var comment in comments)
        {
            HasTiming |= comment.Text.Contains("Elapsed Time", StringComparison.Ordinal);
            if (comment.Text.Contains("Adaptation terminated", StringComparison.Ordinal))
                AdaptationRow ??= comment.Row;
            AddArgument(comment.Text);
        }
    }

    /// <summary>The row of the comment that follows the warm-up, if there is one.</summary>
    public int? AdaptationRow { get; }

    /// <summary>Whether the closing comment is there, which shows that the sampler finished.</summary>
    public bool HasTiming { get; }

    /// <summary>Such as sample or optimize.</summary>
    public string? Method => arguments.GetValueOrDefault("method");

    /// <summary>RStan calls it chain_id.</summary>
    public int? ChainId => Count("id") ?? Count("chain_id");

    /// <summary>How many draws were to be written after the warm-up, if the comments say.</summary>
    /// <remarks>RStan gives the number of all iterations, warm-up included.</remarks>
    public int? PlannedDraws => Thinned(Count("num_samples") ?? (Count("iter") - Count("warmup")));

    /// <summary>How many draws of warm-up were to be written. The algorithm fixed_param has none.</summary>
    public int PlannedWarmUp
    {
        get
        {
            var isSaved = arguments.GetValueOrDefault("save_warmup") is "1" or "true";
            if (!isSaved || arguments.GetValueOrDefault("algorithm") == "fixed_param")
                return 0;
            return Thinned(Count("num_warmup") ?? Count("warmup")) ?? 0;
        }
    }

    public static bool IsComment(TextLine line) => line.Text.StartsWith('#');

    private void AddArgument(string comment)
    {
        if (comment.Split('=', count: 2) is not [var name, var rest])
            return;

        // A spreadsheet that has saved the file again pads each comment with commas.
        var value = rest.Trim().Split(' ', ',')[0];
        arguments.TryAdd(name.Trim('#', ' '), value);
    }

    private int? Count(string argument) =>
        int.TryParse(arguments.GetValueOrDefault(argument), CultureInfo.InvariantCulture, out var count) ? count : null;

    /// <summary>Stan writes the first iteration of each phase and every thin-th after it, so this rounds up.</summary>
    private int? Thinned(int? iterations)
    {
        var thin = Math.Max(Count("thin") ?? 1, 1);
        return (iterations + thin - 1) / thin;
    }
}
