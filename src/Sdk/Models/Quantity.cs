namespace Pipeline.Sdk.Models;

/// <summary>
/// The name and unit of something that a model estimates. Declare one for each parameter, derived value or outcome,
/// and it names a row of <c>estimates</c> and a column of <c>draws</c>.
/// </summary>
/// <param name="Name">Such as <c>r0</c> or <c>escapement[1993]</c>.</param>
/// <param name="Unit">Null if it has none.</param>
public sealed record Quantity(string Name, string? Unit = null)
{
    /// <summary>
    /// Whether it marks an event, with 1 or 0 in each draw, so that its estimate is the share of ones. Do not set this
    /// for a parameter that merely lies between 0 and 1.
    /// </summary>
    public bool IsProbability { get; init; }

    /// <summary>Whether it is shown at the end of a run.</summary>
    public bool IsMain { get; init; } = true;

    /// <summary>
    /// This quantity in one group, such as <c>escapement[1993]</c>. A second label joins the first, as in
    /// <c>catch[us,plan1]</c>.
    /// </summary>
    public Quantity In(string label)
    {
        if (label == WholeModelGroup.GroupLabel)
            return this;

        var hasLabel = Name.EndsWith(']');
        return this with { Name = hasLabel ? $"{Name[..^1]},{label}]" : $"{Name}[{label}]" };
    }
}
