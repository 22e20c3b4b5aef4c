//! What limits the memory of this process, as Linux tells it in `/proc` and `/sys`.

use crate::tuning::memory::UNKNOWN_MACHINE;
use std::fs::read_to_string;
use std::path::Path;
use std::sync::LazyLock;

/// The line of `/proc/self/status` with the memory that cannot be paged to a file.
const RESIDENT: &str = "RssAnon:";

#[derive(Clone, Copy, Debug)]
pub(super) struct Cap {
    pub name: &'static str,
    bytes: usize,
    /// The line of `/proc/self/status` that counts against it.
    usage: &'static str,
}

static SYSTEM: LazyLock<Vec<Cap>> = LazyLock::new(|| find(|path| read_to_string(path).ok()));

/// The system's caps, and the one that the user has `asked` for.
pub(super) fn all(asked: Option<usize>) -> Vec<Cap> {
    let own = asked.map(|bytes| Cap { name: "the memory option", bytes, usage: RESIDENT });
    own.into_iter().chain(SYSTEM.iter().copied()).collect()
}

/// The caps that also count what is reserved and never touched.
pub(super) fn on_addresses() -> Vec<Cap> {
    SYSTEM.iter().copied().filter(|cap| cap.usage != RESIDENT).collect()
}

/// The bytes that are free now under the tightest of the `caps`, and its name.
pub(super) fn room(caps: &[Cap]) -> (usize, &'static str) {
    let status = read_to_string("/proc/self/status").unwrap_or_default();
    let free = |cap: &Cap| cap.bytes.saturating_sub(bytes_after(&status, cap.usage).unwrap_or(0));
    caps.iter().map(|cap| (free(cap), cap.name)).min().unwrap_or((usize::MAX, ""))
}

fn find(read: impl Fn(&Path) -> Option<String>) -> Vec<Cap> {
    let text = |path: &str| read(Path::new(path)).unwrap_or_default();
    let (limits, machine) = (text("/proc/self/limits"), text("/proc/meminfo"));
    let groups = text("/proc/self/cgroup");
    let cgroup = groups.lines().filter_map(|line| {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => return None,
        };
        // Slurm limits the job, which is a group above that of the task.
        let folders = Path::new(group.trim_start_matches('/')).ancestors();
        let limit = |folder| bytes_after(&read(&Path::new(root).join(folder).join(file))?, "");
        folders.filter_map(limit).min()
    });
    [
        (
            "the machine's memory",
            bytes_after(&machine, "MemTotal:").or(Some(UNKNOWN_MACHINE)),
            RESIDENT,
        ),
        ("the limit of the job or container", cgroup.min(), RESIDENT),
        ("ulimit -v", bytes_after(&limits, "Max address space"), "VmSize:"),
        ("ulimit -d", bytes_after(&limits, "Max data size"), "VmData:"),
    ]
    .into_iter()
    .filter_map(|(name, bytes, usage)| Some(Cap { name, bytes: bytes?, usage }))
    .collect()
}

/// The size on the line that starts with `key`. `None` for a word such as `unlimited`.
fn bytes_after(text: &str, key: &str) -> Option<usize> {
    let mut words = text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace();
    let number: usize = words.next()?.parse().ok()?;
    number.checked_mul(if words.next() == Some("kB") { 1024 } else { 1 })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn caps(files: &[(&str, &str)]) -> Vec<usize> {
        let read = |path: &Path| files.iter().find(|file| path == Path::new(file.0));
        find(|path| read(path).map(|file| file.1.into())).iter().map(|cap| cap.bytes).collect()
    }

    #[test]
    fn the_limit_of_a_job_is_found_above_its_task_in_either_version_of_cgroups() {
        let second = [
            ("/proc/meminfo", "MemTotal:       8 kB\n"),
            ("/proc/self/cgroup", "0::/job/task\n"),
            ("/sys/fs/cgroup/job/task/memory.max", "max\n"),
            ("/sys/fs/cgroup/job/memory.max", "5000\n"),
            ("/proc/self/limits", "Max data size unlimited\nMax address space 70 90 bytes\n"),
        ];
        assert_eq!(caps(&second), [8192, 5000, 70]);
        let first = [
            ("/proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n0::/\n"),
            ("/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "9223372036854771712\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "6000\n"),
        ];
        assert_eq!(caps(&first), [UNKNOWN_MACHINE, 6000]);
    }
}
