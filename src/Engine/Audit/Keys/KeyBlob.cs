using System.Security.Cryptography;

namespace Pipeline.Engine.Audit.Keys;

/// <summary>
/// A P-256 key as a BCRYPT_ECCKEY_BLOB: its kind, the length of a number, the public point's X and Y, and then any
/// private number.
/// </summary>
internal sealed class KeyBlob(byte[] bytes)
{
    public const int PrivateLength = HeaderLength + 3 * NumberLength;

    private const int HeaderLength = 8;
    private const int NumberLength = 32;

    public byte[] Bytes => bytes;

    public bool IsPrivate => bytes.Length == PrivateLength;

    private static ReadOnlySpan<byte> PublicKind => "ECS1"u8;

    private static ReadOnlySpan<byte> PrivateKind => "ECS2"u8;

    /// <exception cref="CryptographicException">The key is on another curve, or lacks its public point.</exception>
    public static KeyBlob Of(ECParameters key)
    {
        key.Validate();
        if (!P256.IsCurve(key.Curve) || key.Q is not { X.Length: NumberLength, Y.Length: NumberLength })
            throw new CryptographicException("The key is not a whole P-256 key.");

        var kind = key.D is null ? PublicKind : PrivateKind;
        return new KeyBlob([.. kind, .. BitConverter.GetBytes(NumberLength), .. key.Q.X, .. key.Q.Y, .. key.D ?? []]);
    }

    public ECParameters ToParameters(bool includePrivate)
    {
        if (includePrivate && !IsPrivate)
            throw new CryptographicException("The key is only a public one.");

        return new ECParameters
        {
            Curve = ECCurve.NamedCurves.nistP256,
            Q = new ECPoint { X = Number(0), Y = Number(1) },
            D = includePrivate ? Number(2) : null,
        };
    }

    private byte[] Number(int position) => bytes.AsSpan(HeaderLength + position * NumberLength, NumberLength).ToArray();
}
