//! Help, completions, pipes and limits.

use crate::support::Folder;

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new();
    for arguments in ["series", "series --json", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    }
}
