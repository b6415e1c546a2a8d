namespace Pipeline.Numerics.Sampling;

/// <summary>
/// Blocks of a chain's state that are independent of each other, given the rest of it. A Metropolis
/// <see cref="Update"/> proposes a step for all of them at once, and accepts or rejects each by itself. Implement it
/// where one pass over many small blocks is quicker than taking them in turn, as it is with vector arithmetic.
/// </summary>
public interface IBlockSet
{
    /// <summary>How many blocks there are.</summary>
    int Count { get; }

    /// <summary>
    /// Writes, for each block, the log of the target density after its step minus that before it, with the Jacobian of
    /// any transformation. The set must remember the steps for <see cref="Accept"/>, but must not take them yet.
    /// </summary>
    /// <param name="steps">By coordinate, and then by block.</param>
    /// <param name="logRatios">One for each block. They arrive as zeros.</param>
    void Propose(double[][] steps, double[] logRatios);

    /// <summary>Takes the steps that were last proposed, in the blocks that are marked.</summary>
    void Accept(bool[] accepted);
}
