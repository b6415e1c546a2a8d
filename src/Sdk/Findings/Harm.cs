namespace Pipeline.Sdk.Findings;

/// <summary>
/// How wrong an answer could be if a <see cref="Finding"/> is ignored. Findings of the same severity are listed in
/// this order, the gravest first, so set it on those that a reader must not miss.
/// </summary>
public enum Harm
{
    /// <summary>Only the answer's last digits, or a side result, could change.</summary>
    Slight = -1,

    /// <summary>The answer or its interval could be noticeably off.</summary>
    Usual = 0,

    /// <summary>The answer could be off severalfold, or describe something other than what the reader thinks.</summary>
    Grave = 1,
}
