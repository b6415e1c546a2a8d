using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Plugins.Coho.Kernels;
using Pipeline.Plugins.Coho.Model;

namespace Pipeline.Plugins.Coho.Stages.Fitting;

/// <summary>What all cohorts share: the modules that the settings choose, and those modules' parameters.</summary>
internal sealed class CohoSetup(Coast coast, CohoSettings settings)
{
    public Coast Coast => Dynamics.Coast;

    public CohoSettings Settings { get; } = settings;

    public HarvestAndMigration Dynamics { get; } =
        new(
            coast,
            settings.Initial == InitialForm.Beta ? new BetaStart(coast) : new UniformStart(coast),
            new EffortMortality(coast, perLength: settings.Mortality == MortalityForm.EffortDensity),
            settings.Movement == MovementForm.Beta ? new TabulatedMovement(coast) : new StepwiseMovement(coast)
        );

    public ParameterSet Parameters { get; } = new(coast, settings);
}
