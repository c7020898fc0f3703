using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace InfraTwin.Exchange.Ifc;

/// <summary>GlobalIds that follow from the asset's name and the object's own id, so that every export of every revision agrees.</summary>
internal static class GlobalIds
{
    private const string Digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

    public static bool IsOne(string text) => text is [>= '0' and <= '3', ..] && text.Length == 22 && text.All(Digits.Contains);

    public static string Of(string asset, string key)
    {
        // A name-based UUID of version 8, in IFC's 22 digits of base 64.
        var bytes = XxHash128.Hash(Encoding.UTF8.GetBytes($"{asset}\n{key}"));
        (bytes[6], bytes[8]) = ((byte)(bytes[6] & 0x0F | 0x80), (byte)(bytes[8] & 0x3F | 0x80));
        return string.Create(22, BinaryPrimitives.ReadUInt128BigEndian(bytes), (text, bits) =>
        {
            for (var i = text.Length - 1; i >= 0; i--, bits >>= 6)
            {
                text[i] = Digits[(int)(bits & 63)];
            }
        });
    }
}
