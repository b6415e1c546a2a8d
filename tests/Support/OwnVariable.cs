namespace Pipeline.Tests.Support;

/// <summary>
/// An environment variable with a name of its own, so that tests which run side by side do not share it.
/// </summary>
internal sealed class OwnVariable : IDisposable
{
    public OwnVariable(string value) => Set(value);

    public string Name { get; } = $"V{Guid.NewGuid():N}";

    public void Set(string value) => Environment.SetEnvironmentVariable(Name, value);

    public void Dispose() => Set(null);

    public override string ToString() => Name;
}
