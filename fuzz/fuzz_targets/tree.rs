#![no_main]
ararat_fuzz::target!(tree);
