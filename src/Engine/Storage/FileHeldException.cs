using Pipeline.Engine.Planning;

namespace Pipeline.Engine.Storage;

/// <summary>Another program has kept a file open for longer than we wait. The file is as it was.</summary>
/// <param name="mayBeForbidden">Windows refuses an open file and a forbidden one with the same code.</param>
internal sealed class FileHeldException(string path, bool mayBeForbidden)
    : PipelineException(LoadedFile.Show(path), mayBeForbidden ? HeldOrForbidden : Held, ExitCode.StageFailed)
{
    private const string Held =
        "another program has this open. Close it there, as in Excel or a browser, and try again.";

    private const string HeldOrForbidden =
        "another program seems to have this open. Close it there, as in Excel or a browser, and try again. "
        + "If none has, check its permissions and that it is not read-only.";
}
