using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Moea.Engine.Core;

/// <summary>Reads a record of <see cref="StateWriter"/> by member id, ignoring ids that nobody asks for.</summary>
internal sealed class StateReader
{
    private readonly List<(int Id, ReadOnlyMemory<byte> Bytes)> _members = new(capacity: 8);

    public StateReader(ReadOnlyMemory<byte> record)
    {
        while (!record.IsEmpty)
        {
            var length = record.Length < StateWriter.HeaderSize
                ? -1
                : BinaryPrimitives.ReadInt32LittleEndian(record.Span[sizeof(ushort)..]);
            if (length < 0 || length > record.Length - StateWriter.HeaderSize)
            {
                throw new DamagedStateException("a record is cut short");
            }

            _members.Add((BinaryPrimitives.ReadUInt16LittleEndian(record.Span), record.Slice(StateWriter.HeaderSize, length)));
            record = record[(StateWriter.HeaderSize + length)..];
        }
    }

    public bool Has(int id) => Find(id) is not null;

    public long Int64(int id) => Single<long>(id);

    public int Int32(int id) => checked((int)Int64(id));

    public double Double(int id) => Single<double>(id);

    public bool Boolean(int id) => Int64(id) != 0;

    public string String(int id) => Encoding.UTF8.GetString(Bytes(id).Span);

    public string? OptionalString(int id) => Has(id) ? String(id) : null;

    public T[] Array<T>(int id)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(Bytes(id).Span).ToArray();

    /// <summary>Copies a member into a buffer of exactly its size.</summary>
    public void Read<T>(int id, Span<T> target)
        where T : unmanaged
    {
        var bytes = Bytes(id).Span;
        if (bytes.Length != (long)target.Length * Unsafe.SizeOf<T>())
        {
            throw new DamagedStateException($"member {id} has the wrong size");
        }

        bytes.CopyTo(MemoryMarshal.AsBytes(target));
    }

    public StateReader Record(int id) => new(Bytes(id));

    public IEnumerable<StateReader> Records(int id) =>
        _members.Where(member => member.Id == id).Select(member => new StateReader(member.Bytes));

    private T Single<T>(int id)
        where T : unmanaged
    {
        T value = default;
        Read(id, new Span<T>(ref value));
        return value;
    }

    private ReadOnlyMemory<byte> Bytes(int id) => Find(id) ?? throw new DamagedStateException($"member {id} is missing");

    private ReadOnlyMemory<byte>? Find(int id)
    {
        foreach (var member in _members)
        {
            if (member.Id == id)
            {
                return member.Bytes;
            }
        }

        return null;
    }
}

/// <summary>Stored state cannot be read.</summary>
internal sealed class DamagedStateException(string detail) : MoeaException(
    $"The saved state is damaged ({detail}). It was left as it is. Restore the store from a backup, or delete this run.");
