//! `serve`, over real connections on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::os::unix::net::UnixStream;
use std::process::{Child, ChildStderr, Command};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::folder::Folder;

struct Server {
    folder: Folder,
    process: Child,
    messages: BufReader<ChildStderr>,
    address: String,
}

fn next_line(reader: &mut impl BufRead) -> String {
    let mut line = String::new();
    reader.read_line(&mut line).unwrap();
    line.trim_end().into()
}

impl Server {
    fn start(flags: &str) -> Self {
        let folder = Folder::new();
        folder.run("compile places.txt").status(0);
        let mut process = folder.command(&format!("serve places {flags}")).spawn().unwrap();
        let mut messages = BufReader::new(process.stderr.take().unwrap());
        Self { address: next_line(&mut messages), folder, process, messages }
    }

    fn on_loopback() -> Self {
        Self::start("--listen 127.0.0.1:0")
    }

    fn connect(&self) -> Client {
        let socket = TcpStream::connect(&self.address).unwrap();
        socket.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        Client(BufReader::new(socket))
    }

    fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.process.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// A figure of `/proc/PID/status`, in KiB.
    #[cfg(target_os = "linux")]
    fn memory(&self, key: &str) -> usize {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", self.process.id())).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix(key)).unwrap();
        line.split_whitespace().next().unwrap().parse().unwrap()
    }

    fn reload(&mut self, list: &str) {
        self.folder.pipe("compile - -o places", list).status(0);
        self.signal("HUP");
        assert!(next_line(&mut self.messages).contains("reloaded"));
    }

    /// Gives the totals.
    fn stop(&mut self, signal: &str) -> String {
        self.signal(signal);
        let totals = std::io::read_to_string(self.process.stdout.take().unwrap()).unwrap();
        assert_eq!(self.process.wait().unwrap().code(), Some(0));
        totals
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

struct Client(BufReader<TcpStream>);

impl Client {
    fn send(&self, bytes: impl AsRef<[u8]>) {
        self.0.get_ref().write_all(bytes.as_ref()).unwrap();
    }

    fn reply(&mut self) -> Value {
        next_line(&mut self.0).parse().unwrap()
    }

    fn first_label(&mut self, line: &str) -> Value {
        self.send(format!("{line}\n"));
        self.reply()["hits"][0]["labels"][0].take()
    }

    #[track_caller]
    fn assert_turned_away(mut self, why: &str) {
        let reply = self.reply();
        assert!(reply["error"].as_str().is_some_and(|error| error.contains(why)), "{reply}");
        assert_eq!(self.0.read(&mut [0]).unwrap(), 0);
    }
}

#[test]
fn a_line_in_a_line_out_and_totals_at_the_end() {
    for signal in ["INT", "TERM"] {
        let mut server = Server::on_loopback();
        let mut client = server.connect();
        client.send(b"\xFF new york\r\n\nNew\nYork york");
        client.0.get_ref().shutdown(Shutdown::Write).unwrap();
        let hit = json!({"start": 2, "end": 10, "id": 1, "term": "New York", "labels": ["city", "state"]});
        assert_eq!(client.reply(), json!({"hits": [hit]}));
        let counts = [(); 3].map(|()| client.reply()["hits"].as_array().unwrap().len());
        assert_eq!(counts, [0, 0, 2]);
        let _idle = server.connect();
        assert_eq!(server.stop(signal), "2\t1\tYork\n1\t1\tNew York\n");
    }
}

#[test]
fn patterns_and_indicators_are_served_and_a_long_match_fails_only_its_line() {
    let mut server = Server::start("--listen 127.0.0.1:0 --find email --regex k+");
    server.reload("192.0.2.0/24\tnet\n");
    let mut client = server.connect();
    client.send(format!("A@b.org\n{}\nat 192.0.2[.]7 a@c.org\n", "k".repeat(1025)));
    let hit = json!({"start": 0, "end": 7, "id": null, "term": "a@b.org", "labels": ["email"]});
    assert_eq!(client.reply(), json!({"hits": [hit]}));
    assert!(client.reply()["error"].as_str().unwrap().contains("1,024 bytes"));
    assert_eq!(client.reply()["hits"][0]["term"], "192.0.2.0/24");
    drop(client);
    assert_eq!(server.stop("TERM"), "2\t2\temail\n1\t1\t192.0.2.0/24\n");
}

#[test]
fn a_hit_has_its_attributes() {
    let mut server = Server::on_loopback();
    server.folder.pipe("compile - -o places --attribute-column 2", "Oslo\tNO\n").status(0);
    server.signal("HUP");
    assert!(next_line(&mut server.messages).contains("reloaded"));
    let mut client = server.connect();
    client.send("Oslo\n");
    assert_eq!(client.reply()["hits"][0]["attributes"], json!([{"2": "NO"}]));
}

#[test]
fn many_pipelining_clients_get_their_replies_in_order() {
    const LINES: usize = 5000;
    let mut server = Server::on_loopback();
    thread::scope(|scope| {
        for number in 0..8 {
            let mut client = server.connect();
            let indent = move |line: usize| (line + number) % 97;
            let requests: String =
                (0..LINES).map(|line| " ".repeat(indent(line)) + "York\n").collect();
            let mut socket = client.0.get_ref().try_clone().unwrap();
            scope.spawn(move || socket.write_all(requests.as_bytes()).unwrap());
            scope.spawn(move || {
                (0..LINES)
                    .for_each(|line| assert_eq!(client.reply()["hits"][0]["start"], indent(line)))
            });
        }
    });
    assert_eq!(server.stop("TERM"), "40000\t40000\tYork\n");
}

#[test]
fn reloading_under_load_and_keeping_the_old_index_if_the_new_is_bad() {
    let mut server = Server::on_loopback();
    let done = AtomicBool::new(false);
    let mut busy = server.connect();
    let mut client = server.connect();
    let asked = thread::scope(|scope| {
        let load = scope.spawn(|| {
            let ask = |_: &usize| busy.first_label("York").is_string() && !done.load(Relaxed);
            let asked = (0..).take_while(ask).count() + 1;
            assert!(done.load(Relaxed), "a line got no hit");
            asked
        });
        let mut labels = Vec::new();
        for version in 0..5 {
            let list = format!("York\tv{version}\n{}", ["", "Aachen"][version % 2]);
            server.folder.pipe("compile - -o places", list).status(0);
            server.signal("HUP");
            next_line(&mut server.messages);
            labels.push(client.first_label("York"));
        }
        server.folder.write("places.ptn", "");
        server.signal("HUP");
        let message = next_line(&mut server.messages);
        labels.push(client.first_label("York"));
        done.store(true, Relaxed);
        assert_eq!(labels, ["v0", "v1", "v2", "v3", "v4", "v4"]);
        assert!(message.contains("keeping the old index") && message.contains("places.ptn"));
        load.join().unwrap() + labels.len()
    });
    assert_eq!(server.stop("TERM"), format!("{asked}\t{asked}\tYork\n"));
}

#[test]
fn a_line_over_16_mib_gets_an_error() {
    let server = Server::on_loopback();
    let mut client = server.connect();
    assert_eq!(client.first_label(&(".".repeat((16 << 20) - 4) + "York")), "city");
    client.send(".".repeat((16 << 20) + 1) + "\n");
    client.assert_turned_away("16 MiB");
}

#[test]
fn a_connection_past_256_gets_an_error() {
    let server = Server::on_loopback();
    let mut clients = Vec::new();
    for _ in 0..256 {
        clients.push(server.connect());
        assert_eq!(clients.last_mut().unwrap().first_label("York"), "city");
    }
    server.connect().assert_turned_away("256");
    assert_eq!(clients[0].first_label("café"), "shop");
}

#[test]
fn idle_and_deaf_clients_time_out_and_block_nobody() {
    let server = Server::start("--listen 127.0.0.1:0 --timeout 1");
    let idle = server.connect();
    let deaf = server.connect();
    let requests = "York\n".repeat(10_000);
    let flood = thread::spawn(move || {
        (0..).take_while(|_| deaf.0.get_ref().write_all(requests.as_bytes()).is_ok()).count()
            * requests.len()
    });
    while !flood.is_finished() {
        assert_eq!(server.connect().first_label("café"), "shop");
        thread::sleep(Duration::from_millis(100));
    }
    assert!(flood.join().unwrap() < 64 << 20, "the server took more than the sockets hold");
    idle.assert_turned_away("timed out");
}

#[test]
fn a_unix_socket() {
    let mut server = Server::start("--listen unix:dict.sock");
    let path = server.folder.path(&server.address);
    let mut socket = UnixStream::connect(&path).unwrap();
    socket.write_all(b"nothing\n").unwrap();
    assert_eq!(next_line(&mut BufReader::new(socket)), r#"{"hits":[]}"#);
    server.stop("TERM");
    assert!(!path.exists());
}

#[test]
fn addresses_that_are_refused() {
    let folder = Folder::new();
    folder.run("serve places.txt --listen 0.0.0.0:0").fails(&["--allow-remote"]);
    folder.run("serve places.txt --listen nonsense").fails(&["HOST:PORT"]);
    folder.run("serve places.txt --listen ./places.txt").fails(&["cannot listen"]);
    assert!(folder.path("places.txt").is_file());
}

#[test]
fn a_line_that_trickles_in_times_out() {
    let server = Server::start("--listen 127.0.0.1:0 --timeout 1");
    let client = server.connect();
    let mut socket = client.0.get_ref().try_clone().unwrap();
    let trickle = thread::spawn(move || {
        let send = |_: &u32| {
            thread::sleep(Duration::from_millis(50));
            socket.write_all(b"a").is_ok()
        };
        (0..600).take_while(send).count()
    });
    client.assert_turned_away("timed out");
    assert!(trickle.join().unwrap() < 600, "the connection stayed open");
}

#[test]
fn long_lines_take_turns_and_each_counts_once() {
    let mut server = Server::on_loopback();
    let line = format!("{}café\n", "York, ".repeat(40_000));
    thread::scope(|scope| {
        for mut client in (0..20).map(|_| server.connect()) {
            let line = &line;
            scope.spawn(move || {
                client.send(line);
                assert_eq!(next_line(&mut client.0).matches("start").count(), 40_001);
            });
        }
    });
    assert_eq!(server.stop("TERM"), "800000\t20\tYork\n20\t20\tcafé\n");
}

#[test]
#[cfg(target_os = "linux")]
fn connections_share_one_set_of_counters() {
    const TERMS: usize = 200_000;
    let mut server = Server::on_loopback();
    server.reload(&(0..TERMS).map(|term| format!("w{term:06}\n")).collect::<String>());
    // A hit in every page of the counters.
    let line: String = (0..TERMS).step_by(100).map(|term| format!("w{term:06} ")).collect();
    let ask = || {
        let mut client = server.connect();
        client.send(format!("{line}\n"));
        assert_eq!(client.reply()["hits"].as_array().unwrap().len(), TERMS / 100);
        client
    };
    let _first = ask();
    let before = server.memory("VmRSS:");
    let others: Vec<_> = (0..32).map(|_| ask()).collect();
    let each = server.memory("VmRSS:").saturating_sub(before) / others.len();
    assert!(each < 3 << 10, "{each} KiB");
}

#[test]
#[cfg(target_os = "linux")]
fn idle_clients_keep_no_old_index() {
    let mut server = Server::on_loopback();
    let label = "x".repeat(1_000_000);
    let mut idle = Vec::new();
    let mut sizes = Vec::new();
    for version in 0..4 {
        // Too big for the allocator to keep when it is freed.
        let list: String = (0..40).map(|term| format!("w{term}\t{term}{label}\n")).collect();
        server.reload(&format!("{list}York\tv{version}"));
        idle.push(server.connect());
        assert_eq!(idle[version].first_label("York"), format!("v{version}"));
        sizes.push(server.memory("VmRSS:"));
    }
    assert!(sizes[3] < sizes[0] + 20_000, "{sizes:?}");
}
