using Stekloff.Distribution;
using Stekloff.Interop;
using static Stekloff.RankChecks.DistributionProperties;

namespace Stekloff.RankChecks;

/// <summary>
/// Every operation of the MPI layer on seeded random data, without PETSc, so that any MPI can run it.
/// </summary>
internal static unsafe class MessageProperties
{
    public static void Check(Comm world, int seed)
    {
        Require(
            world.Size == Launcher.Ranks && world.Rank == Launcher.Rank && world.Machine.Cores > 0,
            "the launcher and MPI agree"
        );
        CheckGroup(world, seed);
        using Comm half = world.Split(world.Rank % 2);
        Require(
            half.Size == (world.Size + 1 - world.Rank % 2) / 2 && half.Rank == world.Rank / 2,
            "a split keeps the order"
        );
        CheckGroup(half, seed + 1);
    }

    private static void CheckGroup(Comm comm, int seed)
    {
        int me = comm.Rank;
        int size = comm.Size;
        Require(
            comm.Sum(me + 1.0) == size * (size + 1) / 2
                && comm.Max(me) == size - 1
                && comm.SumBefore([2.0])[0] == 2 * me,
            "reductions and scans"
        );
        Require(comm.Gather(3 * me).SequenceEqual(Enumerable.Range(0, size).Select(rank => 3.0 * rank)), "gathering");
        byte[]? Letter(int round, int from, int to)
        {
            var random = new Random(((seed * 31 + round) * 101 + from) * 103 + to);
            byte[] bytes = new byte[random.Next(3) * random.Next(200_000)];
            random.NextBytes(bytes);
            return random.Next(3) == 0 ? null : bytes;
        }

        for (int round = 0; round < 6; round++)
        {
            byte[] news = Letter(round, 0, 0) ?? [];
            Require(comm.Broadcast(me == round % size ? news : [], round % size).SequenceEqual(news), "broadcasts");
            Message[] received = comm.Deliver([
                .. Enumerable
                    .Range(0, size)
                    .Reverse()
                    .Select(to => new Message(to, Letter(round, me, to)!))
                    .Where(message => message.Bytes is not null),
            ]);
            Require(
                received
                    .Select(message => message.Rank)
                    .SequenceEqual(Enumerable.Range(0, size).Where(from => Letter(round, from, me) is not null)),
                "senders are found"
            );
            Require(
                received.All(message => message.Bytes.SequenceEqual(Letter(round, message.Rank, me)!)),
                "deliveries are whole"
            );
        }

        var outbox = new Outbox(comm, 1);
        for (int to = 0; to < size; to++)
            outbox.Add(to, 1000L * me + to);
        Require(
            outbox.Deliver().Order().SequenceEqual(Enumerable.Range(0, size).Select(from => 1000L * from + me)),
            "routed records reach their rank"
        );
        CheckTeams(comm);
    }

    private static void CheckTeams(Comm comm)
    {
        foreach (int each in (int[])[10, 5_000, 9_000])
        {
            int rows = comm.Rank % 3 == 1 ? 0 : each + comm.Rank;
            double first = comm.SumBefore([rows])[0];
            var team = new Team(comm, rows, (long)each * comm.Size, isPlanar: true);
            double[] own = [.. Enumerable.Range(0, 2 * rows).Select(k => first + k % rows + 0.5 * (k / rows))];
            double[] back = new double[own.Length];
            using NativeBuffer? room = team.Room(2, 1);
            fixed (
                double* sent = own,
                    returned = back
            )
            {
                double[] joined = new Span<double>(team.Gather(sent, 2, 1, room), 2 * team.Rows).ToArray();
                Require(
                    joined.SequenceEqual(
                        Enumerable.Range(0, joined.Length).Select(k => first + k % team.Rows + 0.5 * (k / team.Rows))
                    ),
                    "a team's rows keep their numbers"
                );
                team.Scatter(room, 2, 1, returned);
            }

            Require((team.IsAlone || back.SequenceEqual(own)) && team.Announce(-7) == -7, "a team's rows come back");
        }
    }
}
