namespace Pipeline.Engine.Reporting.Templating;

/// <summary>
/// What a <see cref="Template"/> shows, by name. A value is a string, a whole number, a bool, an <see cref="Html"/>,
/// null, or a list whose items are strings, lists or more fields. Fractions and dates are formatted beforehand.
/// </summary>
internal sealed class Fields : Dictionary<string, object?>;
