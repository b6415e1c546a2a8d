using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.External.Sources;

/// <summary>
/// The store's note of the last copy of a source that <c>ingest</c> could read, as <see cref="SealedJson"/>. The copy
/// itself is an object, like any input.
/// </summary>
/// <param name="Key">The hash of what was asked for, which names the note's file.</param>
/// <param name="Target">The hash of where the source's environment variable led, if it has one.</param>
/// <param name="AnsweredBy">The hash of the URL that gave the copy, after any redirects.</param>
/// <param name="Name">What messages and manifests call the source.</param>
internal sealed record StoredCopy(
    string Key,
    string? Target,
    string? AnsweredBy,
    string Name,
    string Sha256,
    FetchRecord Fetched,
    string Seal
)
{
    /// <summary>Null if the store has no such note, or it is damaged.</summary>
    public static StoredCopy? Read(Store store, string key)
    {
        var note = SealedJson.Read(store.SourcePath(key), StoredJson.Default.StoredCopy);
        return note?.Key == key ? note : null;
    }

    /// <summary>Null if the copy's object is missing or damaged.</summary>
    public LoadedFile? Load(Store store)
    {
        var content = store.ReadObject(Sha256);
        return content is null ? null : new LoadedFile(Name, content) { Fetched = Fetched };
    }

    public void Write(StoreWriter writer) =>
        writer.Place(writer.Store.SourcePath(Key), SealedJson.Seal(this, StoredJson.Default.StoredCopy));
}
