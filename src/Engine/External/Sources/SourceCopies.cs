using Pipeline.Engine.External.Secrets;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.External;

namespace Pipeline.Engine.External.Sources;

/// <summary>Gets the copy of a URL's file or a query's rows, from the store or from the source itself.</summary>
/// <param name="secrets">Those that were taken out of the pipeline's URLs.</param>
internal sealed class SourceCopies(Store store, UrlSecrets secrets)
{
    /// <summary>Null if the store has no copy of this source.</summary>
    public LoadedFile? Stored(RemoteSource source) => NoteOf(source)?.Load(store);

    /// <summary>A new copy. It becomes the stored one once its stage has read it.</summary>
    /// <param name="say">Takes a notice of each wait.</param>
    /// <exception cref="SourceException">The source gave no copy.</exception>
    public LoadedFile Fetch(RemoteSource source, Action<string> say, CancellationToken cancellation)
    {
        var fetched = source is WebSource web
            ? Download(web, say, cancellation)
            : DatabaseQuery.Run((DatabaseSource)source, cancellation);
        var file = new LoadedFile(fetched.Name, fetched.Content) { Fetched = fetched.Record };
        var note = new StoredCopy(
            KeyOf(source),
            TargetOf(source),
            fetched.AnsweredBy,
            fetched.Name,
            file.Sha256,
            fetched.Record,
            SealedJson.Blank
        );
        return file with { NewCopy = note };
    }

    /// <summary>Null if the source has no variable that says where it is, or that variable is not set.</summary>
    private static string? TargetOf(RemoteSource source)
    {
        var variable = source is WebSource web ? web.UrlFrom : ((DatabaseSource)source).ConnectionFrom;
        var value = variable is null ? null : SourceVariable.Find(variable);
        return value is null ? null : Hashes.Of(SecretText.WithoutPasswords(value));
    }

    private FetchedFile Download(WebSource source, Action<string> say, CancellationToken cancellation)
    {
        var note = NoteOf(source);
        var content = note?.Load(store)?.Content;
        var earlier = content is null ? null : new FetchedFile(note!.Name, content, note.Fetched, note.AnsweredBy);
        return new Download(WebRequest.Of(source, secrets), earlier, cancellation).WithRetries(say);
    }

    /// <summary>A copy from one database must not pass for that of another, to which the variable now leads.</summary>
    private StoredCopy? NoteOf(RemoteSource source)
    {
        var note = StoredCopy.Read(store, KeyOf(source));
        var target = TargetOf(source);
        return target is null || target == note?.Target ? note : null;
    }

    /// <summary>What was taken for a secret may choose the data, so the key covers the URL as it was written.</summary>
    private string KeyOf(RemoteSource source)
    {
        if (source is WebSource { Url: not null } web)
            source = web with { Url = SecretText.WithoutPasswords(secrets.Reveal(web.Url)) };
        return Hashes.Of(source.Request);
    }
}
