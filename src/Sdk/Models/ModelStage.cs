using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Sdk.Models;

/// <summary>
/// A stage that offers a model. It checks its inputs by building the model, and stores each table under its port's name.
/// A later stage, in this process or another, builds the model again from those tables and the same settings.
/// A port may take another model, which is built again likewise.
/// </summary>
public abstract class ModelStage<TSettings, TModel> : Stage<TSettings>
    where TSettings : class
    where TModel : IModel
{
    protected ModelStage(string name, string description, IReadOnlyList<Port> inputs) =>
        Info = new StageInfo(name, description)
        {
            Inputs = inputs,
            Outputs =
            [
                .. inputs
                    .Where(port => port.Contract is null)
                    .Select(port => new Output(port.Name, "The input of that name, as the model used it.")),
            ],
            IsQuick = true,
        };

    public sealed override StageInfo Info { get; }

    internal sealed override Type ModelType => typeof(TModel);

    internal sealed override object BuildModel(object settings, IStageInputs inputs) =>
        Build((TSettings)settings, inputs, _ => { });

    /// <exception cref="InputException">The data or settings cannot be used.</exception>
    protected abstract TModel Build(TSettings settings, IStageInputs inputs, Action<Finding> report);

    protected sealed override void Run(TSettings settings, IStageContext context)
    {
        Build(settings, context, context.Report);
        foreach (var port in Info.Outputs.Where(port => context.Has(port.Name)))
            context.Write(port.Name, context.Table(port.Name));
    }
}
