using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using InfraTwin.Silo.Hosting;

namespace InfraTwin.Silo.Access;

/// <summary>Keys are 256 random bits, so a plain SHA-256 is enough to keep them out of the settings.</summary>
internal static class ApiKeys
{
    public const string Prefix = "itk_";

    public static (string Key, KeySettings Entry) Create(string name, Role role)
    {
        var key = Prefix + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        return (key, new() { Name = name, Role = role, Hash = Convert.ToHexStringLower(Hash(key)) });
    }

    public static KeySettings? Find(List<KeySettings> entries, string key)
    {
        var hash = Hash(key);
        return entries.Find(entry => CryptographicOperations.FixedTimeEquals(hash, Convert.FromHexString(entry.Hash)));
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
