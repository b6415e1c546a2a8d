using Pipeline.Engine.Standings;

namespace Pipeline.Engine.Comparing;

/// <summary>Recognises what <see cref="StandingWords.Withholding"/> puts in place of a failed answer.</summary>
internal static class WithheldAnswer
{
    public static bool Is(IReadOnlyList<string> statements) =>
        statements is [var only] && only.Contains("' is withheld", StringComparison.Ordinal);
}
