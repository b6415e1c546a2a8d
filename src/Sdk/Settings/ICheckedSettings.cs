namespace Pipeline.Sdk.Settings;

/// <summary>
/// Implement this on a settings record that has rules which <see cref="LimitsAttribute"/> cannot state, such as those
/// that span several values. They are checked when the pipeline is read, before any stage runs.
/// </summary>
public interface ICheckedSettings
{
    /// <summary>A problem for each rule that these settings break.</summary>
    IEnumerable<SettingProblem> Check();
}

/// <summary>A broken rule, which <see cref="ICheckedSettings.Check"/> returns to have it shown at its line.</summary>
/// <param name="Setting">
/// The setting at fault as users write it, with dots for nested ones. Null if the fault is in the whole record.
/// </param>
/// <param name="Message">What is wrong, and the remedy.</param>
public sealed record SettingProblem(string? Setting, string Message);
