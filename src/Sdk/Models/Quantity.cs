namespace Pipeline.Sdk.Models;

/// <summary>Something that a model estimates.</summary>
/// <param name="Name">Such as <c>r0</c> or <c>escapement[1993]</c>.</param>
/// <param name="Unit">Null if it has none.</param>
public sealed record Quantity(string Name, string? Unit = null)
{
    /// <summary>Whether each draw is 1 or 0, so that the estimate is the share of ones.</summary>
    public bool IsProbability { get; init; }

    /// <summary>Whether it is shown at the end of a run.</summary>
    public bool IsMain { get; init; } = true;

    /// <summary>This quantity in one group: <c>escapement[1993]</c>, or with a second label, <c>catch[us,plan1]</c>.</summary>
    public Quantity In(string label) =>
        label == LikelihoodModel.Whole
            ? this
            : this with
            {
                Name = Name.EndsWith(']') ? $"{Name[..^1]},{label}]" : $"{Name}[{label}]",
            };
}
