using System.Security.Cryptography;

namespace Pipeline.Engine.Audit.Keys;

/// <summary>
/// Makes keys on the curve that signatures use. On Windows .NET asks ncrypt.dll for them, and Wine 8's has no ECDSA.
/// Its bcrypt.dll has, so that stands in where, and only where, the first refuses.
/// </summary>
internal static class P256
{
    /// <summary>NTE_NOT_SUPPORTED.</summary>
    private const int NotSupported = unchecked((int)0x80090029);

    private static ECCurve Curve => ECCurve.NamedCurves.nistP256;

    public static bool IsCurve(ECCurve curve) => curve.Oid?.Value == Curve.Oid.Value;

    /// <summary>A key that has yet to be read.</summary>
    public static ECDsa Blank() => NeedsBcrypt() ? new BcryptKey() : ECDsa.Create();

    public static ECDsa Generate()
    {
        var key = Blank();
        key.GenerateKey(Curve);
        return key;
    }

    private static bool NeedsBcrypt()
    {
        if (!OperatingSystem.IsWindows())
            return false;

        try
        {
            using var trial = ECDsa.Create(Curve);
            trial.ExportParameters(includePrivateParameters: true);
            return false;
        }
        catch (CryptographicException fault) when (fault.HResult == NotSupported)
        {
            return true;
        }
    }
}
