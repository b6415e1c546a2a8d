namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// The scale on which the errors of all years have one variance ("The hierarchical model", after equation 9).
/// </summary>
internal enum Transformation
{
    /// <summary>The paper's "scaling": counts over the year's peak count.</summary>
    Scale,

    /// <summary>The paper's "SQRT".</summary>
    Sqrt,

    /// <summary>The paper tried logs but gives no formula. We add 1 first, so that a count may be zero.</summary>
    Log,
}
