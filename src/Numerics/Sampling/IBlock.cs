namespace Pipeline.Numerics.Sampling;

/// <summary>
/// Coordinates of a chain's state that are proposed together. Implement it to have a Metropolis
/// <see cref="Update"/> move them, and put coordinates that are correlated in the same block.
/// </summary>
public interface IBlock
{
    /// <summary>Writes the current position.</summary>
    void Read(Span<double> position);

    /// <summary>
    /// The log of the target density at a position minus that at the current one. The density is in the block's own
    /// coordinates, so it includes the Jacobian of any transformation. The block must remember the position for
    /// <see cref="Accept"/>, but must not move to it yet.
    /// </summary>
    double Propose(ReadOnlySpan<double> position);

    /// <summary>Moves to the position that was last proposed.</summary>
    void Accept();
}
