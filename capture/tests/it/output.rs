use std::{fs, io::Write, path::Path};

use ringwire_capture::{Error, OutputFile};

use crate::support::assert_has;

fn write(path: &Path, inputs: &[&Path]) -> Result<(), Error> {
    let mut file = OutputFile::create(path, inputs)?;
    file.write_all(b"new")?;
    file.commit()
}

#[test]
fn an_output_appears_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    fs::write(&path, "old").unwrap();
    let mut abandoned = OutputFile::create(&path, &[]).unwrap();
    abandoned.write_all(b"half").unwrap();
    abandoned.flush().unwrap();
    drop(abandoned);
    assert_eq!(
        (
            fs::read(&path).unwrap(),
            folder.path().read_dir().unwrap().count()
        ),
        (b"old".into(), 1)
    );
    write(&path, &[]).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"new");
    assert_has(
        &write(&folder.path().join("no/out"), &[])
            .unwrap_err()
            .to_string(),
        &["no/out: "],
    );
}

#[test]
#[cfg(unix)]
fn an_output_never_replaces_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let [input, soft, hard, detour] =
        ["in.bin", "soft", "hard", "./in.bin"].map(|name| folder.path().join(name));
    fs::write(&input, "old").unwrap();
    std::os::unix::fs::symlink("in.bin", &soft).unwrap();
    fs::hard_link(&input, &hard).unwrap();
    for (output, input) in [
        (&input, &*input),
        (&soft, &input),
        (&input, &soft),
        (&hard, &input),
        (&detour, folder.path()),
    ] {
        assert_has(
            &write(output, &[input]).unwrap_err().to_string(),
            &["also an input"],
        );
    }
    assert_eq!(fs::read(&input).unwrap(), b"old");
}

#[test]
#[cfg(unix)]
fn links_and_permissions_are_as_a_plain_write_leaves_them() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let [plain, ours, link] = ["plain", "ours", "link"].map(|name| folder.path().join(name));
    let mode = |path: &Path| path.metadata().unwrap().permissions().mode();
    fs::write(&plain, "old").unwrap();
    write(&ours, &[]).unwrap();
    assert_eq!(mode(&ours), mode(&plain));
    fs::set_permissions(&plain, fs::Permissions::from_mode(0o640)).unwrap();
    std::os::unix::fs::symlink("plain", &link).unwrap();
    write(&link, &[]).unwrap();
    assert_eq!(
        (
            link.is_symlink(),
            mode(&plain) & 0o777,
            fs::read(&plain).unwrap()
        ),
        (true, 0o640, b"new".into())
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_pipe_is_written_in_place_and_a_failed_write_is_an_error() {
    use std::{io::Read, os::fd::AsRawFd};
    let (mut reader, writer) = std::io::pipe().unwrap();
    let path = format!("/dev/fd/{}", writer.as_raw_fd());
    write(path.as_ref(), &[]).unwrap();
    let mut arrived = [0; 3];
    reader.read_exact(&mut arrived).unwrap();
    assert_eq!(&arrived, b"new");

    let mut file = OutputFile::create(&path, &[]).unwrap();
    drop(reader);
    // More than a pipe holds, in case a child of another test has the other end open for a moment.
    assert!(file.write_all(&vec![0; 1 << 20]).is_err());
}
