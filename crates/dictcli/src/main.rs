fn main() -> ! {
    dictcli::run(std::env::args_os().collect())
}
