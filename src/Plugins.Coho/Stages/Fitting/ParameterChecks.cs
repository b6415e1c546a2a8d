using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Stages.Fitting;

/// <summary>Checks the setting <c>parameters</c> against the parameters that the model has.</summary>
internal static class ParameterChecks
{
    public static IEnumerable<InputProblem> Problems(CohoSettings settings, ParameterSet parameters)
    {
        foreach (var (name, given) in settings.Parameters)
        {
            var fault = Fault(name, given, parameters.Definitions);
            if (fault is not null)
                yield return new InputProblem(Place.InSetting($"parameters.{name}"), fault);
        }

        if (parameters.Free.Count == 0)
        {
            yield return new InputProblem(
                Place.InSetting("parameters"),
                "every parameter is fixed, so there is nothing to estimate. Free one."
            );
        }
    }

    private static string? Fault(string name, Hyperdistribution given, ParameterDefinition[] definitions)
    {
        var definition = Array.Find(definitions, known => known.Name == name);
        if (definition is null)
        {
            var suggestion = Words.Suggest(name, definitions.Select(known => known.Name));
            return $"with these settings the model has no such parameter. {suggestion}";
        }

        if (given.Fixed is double value && IsOutOfRange(value, definition))
        {
            var search = definition.Search;
            return $"{value} is outside this parameter's range, {search.Lower} to {search.Upper}. "
                + $"{ScaleOf(name)}Choose a value within the range.";
        }

        if (given.Fixed is null && given.Family == HyperFamily.Normal)
            return "this parameter is positive, and a normal is not. Use 'lognormal'.";

        return null;
    }

    /// <summary>A sentence on the paper's scaling of a parameter, where that is easily mistaken.</summary>
    private static string ScaleOf(string name) =>
        name switch
        {
            ParameterNames.Survival => "It is in percent. ",
            ParameterNames.NaturalMortality => "It is in thousandths a week, so for a rate of 0.005 write 5. ",
            ParameterNames.MoveWeek => "It is a week of the season, and not a day. ",
            _ when ParameterNames.IsCatchability(name) => "It is in units of 0.00002, so for 0.00004 write 2. ",
            _ => "",
        };

    private static bool IsOutOfRange(double value, ParameterDefinition definition)
    {
        // No search on the log scale reaches 0, but these may be fixed there.
        var mayBeZero =
            definition.Name is ParameterNames.NaturalMortality or ParameterNames.Overdispersion
            || ParameterNames.IsCatchability(definition.Name);
        if (value == 0 && mayBeZero)
            return false;

        return value < definition.Search.Lower || value > definition.Search.Upper;
    }
}
