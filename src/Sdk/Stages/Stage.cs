namespace Pipeline.Sdk.Stages;

/// <summary>A kind of step that a pipeline can use. Derive from <see cref="Stage{TSettings}"/>.</summary>
public abstract class Stage
{
    private protected Stage() { }

    public abstract StageInfo Info { get; }

    internal abstract Type SettingsType { get; }

    /// <summary>The type of the model that this stage offers to later ones, if any.</summary>
    internal virtual Type? ModelType => null;

    internal virtual object BuildModel(object settings, IStageInputs inputs) =>
        throw new NotSupportedException($"{Info.Name} is no model.");

    internal abstract void CheckUntyped(object settings, IStageInputs inputs);

    internal abstract void RunUntyped(object settings, IStageContext context);
}

/// <summary>
/// A stage whose settings are the init-only properties of a record. Its outputs must follow from its settings,
/// inputs and seed alone, because they are cached on those. One instance serves many threads, so it holds no state.
/// </summary>
public abstract class Stage<TSettings> : Stage
    where TSettings : class
{
    internal sealed override Type SettingsType => typeof(TSettings);

    internal sealed override void CheckUntyped(object settings, IStageInputs inputs) =>
        Check((TSettings)settings, inputs);

    internal sealed override void RunUntyped(object settings, IStageContext context) =>
        Run((TSettings)settings, context);

    /// <summary>Quickly refuses a job that cannot succeed. Where its inputs allow, this runs before any long stage starts.</summary>
    protected virtual void Check(TSettings settings, IStageInputs inputs) { }

    protected abstract void Run(TSettings settings, IStageContext context);
}
