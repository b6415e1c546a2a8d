using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>
/// How near the rerun's code is to the code that the record claims. A forger can claim any, so a claim only decides
/// whether a difference is a fault or is left unconfirmed. It never hides one.
/// </summary>
internal sealed class Kinship(Manifest original, Manifest rerun)
{
    /// <summary>Whether the program or a plugin has another version. Two builds of one release must agree.</summary>
    public bool IsOtherRelease { get; } =
        Differing(original, rerun).Any(code => code.Before.Version != code.After.Version);

    private bool IsSameCode { get; } = !Differing(original, rerun).Any();

    /// <summary>Results do not depend on the number of threads.</summary>
    private bool IsSameSystem => original.Machine with { Threads = 0 } == rerun.Machine with { Threads = 0 };

    /// <summary>Whether some code is part of Pipeline, and not another author's plugin.</summary>
    public static bool IsOurs(string codeName) => codeName.StartsWith("Pipeline.", StringComparison.Ordinal);

    /// <summary>
    /// Whether a stage must give the same bits from the same inputs. Ours do in every build and on every system.
    /// Another author's may call the system's own maths, or change without a new version. A user's script may do
    /// anything.
    /// </summary>
    public bool MustKeepBits(StageRecord rerunStage)
    {
        if (rerunStage.Script is not null)
            return false;

        var isAllOurs = rerunStage.Key?.Code.Keys.All(IsOurs) ?? false;
        return !IsOtherRelease && (isAllOurs || (IsSameCode && IsSameSystem));
    }

    private static IEnumerable<(CodeRecord Before, CodeRecord After)> Differing(Manifest original, Manifest rerun)
    {
        var recorded = original.Plugins.Prepend(original.Program);
        var here = rerun.Plugins.Prepend(rerun.Program);
        var pairs = recorded.Join(here, code => code.Name, code => code.Name, (before, after) => (before, after));
        return pairs.Where(pair => pair.before.Hash != pair.after.Hash);
    }
}

/// <summary>What may excuse a difference in what one stage says.</summary>
/// <param name="IsApproximate">Whether its numbers, or those that it was made from, agree only within error.</param>
internal sealed record Leeway(bool IsOtherRelease, bool IsApproximate)
{
    public const string NoExcuse = "the same release must give the same";

    public bool IsNone => !IsOtherRelease && !IsApproximate;
}
