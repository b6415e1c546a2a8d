namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>
/// A chain's values of the parameter that a <see cref="CrossedHierarchy"/> describes. Implement it over your chain's
/// state. Every span and array here has an element for each of the hierarchy's members, in their order.
/// </summary>
public interface IMemberValues
{
    /// <summary>The current values.</summary>
    ReadOnlySpan<double> Current { get; }

    /// <summary>
    /// Writes each member's log ratio of the posterior after a step to that before it, leaving out the member's density
    /// in this hierarchy. It must remember the steps for <see cref="Accept"/>, but must not take them yet.
    /// </summary>
    void Propose(double[] steps, double[] logRatios);

    /// <summary>Takes the steps that were last proposed, for the members that are marked.</summary>
    void Accept(bool[] accepted);
}
