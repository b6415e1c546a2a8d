namespace Pipeline.Sdk.Settings;

/// <summary>
/// A setting that names a file. The stage gets the very bytes that were hashed and stored, and no path,
/// so its result cannot depend on where the file was.
/// </summary>
public sealed class InputFile(byte[] content)
{
    public ReadOnlySpan<byte> Content => content;

    public Stream Open() => new MemoryStream(content, writable: false);
}
