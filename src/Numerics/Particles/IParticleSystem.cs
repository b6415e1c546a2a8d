namespace Pipeline.Numerics.Particles;

/// <summary>
/// A state-space model as a particle filter sees it. Implement it for a model with process noise that is not linear
/// and normal, so that a Kalman filter will not do.
/// </summary>
/// <remarks>
/// The filter supplies all randomness. A particle's whole history therefore follows from its parameters and its noise,
/// and is replayed when it is needed instead of being stored. Blocks are stepped on several threads at once, and the
/// result for one particle must not depend on any other particle in its block.
/// </remarks>
public interface IParticleSystem
{
    /// <summary>How many parameters a particle has. They stay the same from step to step.</summary>
    int ParameterCount { get; }

    /// <summary>How many numbers a particle carries from one step to the next.</summary>
    int StateSize { get; }

    /// <summary>How many numbers a step reports when it is being recorded.</summary>
    int SeriesCount { get; }

    /// <summary>How many steps, such as years, the model has.</summary>
    int StepCount { get; }

    /// <summary>How many independent standard normal draws a particle needs in this step.</summary>
    int NoiseSize(int step);

    /// <summary>Sets every row of the state from the parameters.</summary>
    void Start(ParticleBlock block);

    /// <summary>
    /// Advances the state by one step, and sets each particle's log weight to the log likelihood of the step's
    /// observations. Give an impossible particle negative infinity, and its state will never be stepped again.
    /// </summary>
    void Advance(int step, ParticleBlock block);
}
