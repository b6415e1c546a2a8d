namespace Pipeline.Sdk.Settings;

/// <summary>
/// The type for a setting that names a file, which is how a stage should read one. The stage gets the very bytes that
/// were hashed and stored, and no path, so its result cannot depend on where the file was.
/// </summary>
public sealed class InputFile(byte[] content)
{
    /// <summary>The file's bytes.</summary>
    public ReadOnlySpan<byte> Content => content;

    /// <summary>The path as the pipeline gives it. Only a script's files need it, to find each other.</summary>
    internal string WrittenPath { get; init; } = "";

    /// <summary>A new read-only stream over the file's bytes.</summary>
    public Stream Open() => new MemoryStream(content, writable: false);
}
