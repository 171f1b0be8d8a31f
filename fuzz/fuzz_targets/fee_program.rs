#![no_main]
ararat_fuzz::target!(fee_program);
