namespace Pipeline.Numerics.Particles;

/// <summary>
/// A state-space model as a particle filter sees it. The filter supplies all randomness, so a particle's whole
/// history follows from its parameters and its noise, and can be replayed in place of being stored.
/// Blocks are stepped on several threads at once, and no lane's result may depend on another lane.
/// </summary>
public interface IParticleSystem
{
    int ParameterCount { get; }

    /// <summary>How many numbers a particle carries from one step to the next.</summary>
    int StateSize { get; }

    /// <summary>How many numbers a recorded step reports.</summary>
    int SeriesCount { get; }

    int StepCount { get; }

    /// <summary>How many independent standard normals a particle needs in this step.</summary>
    int NoiseSize(int step);

    /// <summary>Sets every row of the state from the parameters.</summary>
    void Start(ParticleBlock block);

    /// <summary>
    /// Advances the state and sets the log weight: the log likelihood of the step's observations, or negative
    /// infinity for an impossible particle, which is never stepped again.
    /// </summary>
    void Advance(int step, ParticleBlock block);
}
